import { bodyKindOf, expectsBody } from './body-format';
import { JsonBalance } from './json-balance';
import { type SourceLine, spanOf } from './source-line';
import type { Problem, RequestNode } from './tree';

/** What stands below a `###` and is no request. */
export interface Rest {
  readonly separator: SourceLine;
  /** No blank line stands between the request and the separator. */
  readonly isAdjacent: boolean;
  readonly stray: SourceLine;
  /** What reads as a request further down in that block. */
  readonly request?: Pick<RequestNode, 'methodSpan' | 'curl'>;
}

/** The error for a request whose body reaches the end of its block, if the text below is plausibly more of it. */
export function cutBodyProblem(request: RequestNode, rest: Rest): Problem | undefined {
  if (!goesOnWith(request, rest)) return undefined;
  const message =
    'This `###` line ends the request above it, but what follows is no request, so only a part would be sent. ' +
    'Send a body that holds `###` with `< file`, and start a comment with a single `#`.';
  // For a multipart body, the delimiter that would close it.
  const subject = request.problems.find(({ code }) => code === 'unclosed-multipart')?.subject;
  return { severity: 'error', code: 'cut-body', ...spanOf(rest.separator), message, subject };
}

function goesOnWith(
  { method, headers, body, curl, problems }: RequestNode,
  { isAdjacent, stray, request }: Rest,
): boolean {
  const { mediaType } = bodyKindOf(method, headers, '');
  // Prose may hold a link on a line of its own, and Markdown a whole request.
  if (curl || ((request?.methodSpan ?? request?.curl) && !/markdown$/.test(mediaType))) return false;
  if (!body) {
    const isInHead = isAdjacent && /^(?:[\w-]+:\s|[?&]\w)/.test(stray.text);
    return isInHead || (expectsBody(method) && (mediaType.startsWith('text/') || /^[[{<]/.test(stray.text)));
  }
  const texts = body.lines.flatMap((line) => (line.kind === 'line' ? line.text : []));
  if (texts.length === 0) return false;
  const balance = new JsonBalance();
  switch (body.format) {
    case 'json':
      for (const text of texts) balance.feed(text);
      return balance.isOpen;
    case 'graphql':
      return count(texts, '{') > count(texts, '}') || /^(?:\{|fragment\s)/.test(stray.text);
    case 'ndjson':
      return /^[[{]/.test(stray.text);
    case 'form':
      return /^(?:&|[^\s=]+\s*=)/.test(stray.text);
    case 'multipart':
      return problems.some(({ code }) => code === 'unclosed-multipart');
    case 'xml':
      return !closesItsRoot(texts.join('\n'));
    default:
      return true;
  }
}

function count(texts: readonly string[], mark: string): number {
  return texts.reduce((sum, text) => sum + text.split(mark).length - 1, 0);
}

function closesItsRoot(xml: string): boolean {
  const root = /<([\w:.-]+)/.exec(xml)?.[1];
  const trimmed = xml.trimEnd();
  return trimmed.endsWith(`</${root}>`) || (trimmed.endsWith('/>') && trimmed.match(/<\w/g)?.length === 1);
}
