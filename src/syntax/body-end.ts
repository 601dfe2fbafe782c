import { expectsBody, type BodyKind } from './body-format';
import type { Cursor } from './cursor';
import { includeIn } from './include';
import { JsonBalance } from './json-balance';
import { isPlainlyRequestLine } from './request-line';
import { readRunLine } from './run-line';
import { isInlineScript, isNodeBlock } from './scripts';
import { isTrivia, type SourceLine } from './source-line';
import { importIn, isPastedResponse, isPlainlyCurl, isRunOrImport, opensStatement } from './statements';
import { isPlainlyAction, isSpread, isTailLine } from './tail';
import type { Severity } from './tree';

/**
 * The position of the first line that cannot be body: the tail, the next request, or the end of the block. Up to the
 * offset of its closing delimiter, a multipart body may hold any line.
 */
export function findBodyEnd(cursor: Cursor, method: string, kind: BodyKind, closedAt = -1): number {
  const { format, mediaType } = kind;
  const holdsRequests = /^(?:application|message)\/http$/.test(mediaType);
  const balance = new JsonBalance();
  let isEmpty = true;
  let position = cursor.position;
  for (let line = cursor.peek(position); line; line = cursor.peek(++position)) {
    if (isTrivia(line)) continue;
    if (line.rawStart > closedAt) {
      if (isSpread(line) ? format === 'json' && balance.isComplete : startsTail(cursor, position, line, kind)) break;
      const mayBeText = isEmpty && mayStartText(line) && (format === 'websocket' || takesText(method, kind));
      if (balance.isComplete && !holdsRequests && !mayBeText) {
        if (opensStatement(line) || (isPastedResponse(line) && (!isEmpty || mediaType === ''))) break;
      } else if (!holdsRequests && opensStatement(line)) {
        const startsParagraph = cursor.lines[position - 1]?.kind !== 'text';
        const severity = doubtAbout(line, kind, isEmpty, startsParagraph, closedAt >= 0);
        if (severity) cursor.report(severity, 'missing-separator', line, swallowed(severity));
      }
    }
    if (format !== 'json' || !includeIn(line)) balance.feed(line.text);
    isEmpty = false;
  }
  return position;
}

/** Only a request line or a sound `run` line ends a text body before it has begun. */
function mayStartText(line: SourceLine): boolean {
  return isPlainlyCurl(line) || importIn(line) !== undefined || 'mistake' in (readRunLine(line) ?? {});
}

function takesText(method: string, { format }: BodyKind): boolean {
  return format === 'text' && expectsBody(method);
}

/** How grave it is that a body holds a line which reads as a request, a curl command, `run` or `import`. */
function doubtAbout(
  line: SourceLine,
  kind: BodyKind,
  isFirst: boolean,
  startsParagraph: boolean,
  isClosed: boolean,
): Severity | undefined {
  const { format, contentType, mediaType } = kind;
  const isRequest = isPlainlyRequestLine(line.text);
  if (format === 'websocket') return isFirst ? undefined : 'warning';
  if (!holdsProse(kind) || isClosed) return isRequest ? 'warning' : 'error';
  if (contentType === '' && !isRequest && (isFirst || startsParagraph)) return 'error';
  if (isFirst || !startsParagraph) return undefined;
  // A script, a document or a batch may well hold such lines.
  const isPlain = contentType === '' || mediaType === 'text/plain' || format === 'xml';
  return isPlain || isRunOrImport(line) ? 'warning' : undefined;
}

function swallowed(severity: Severity): string {
  return severity === 'error'
    ? 'This line would be sent as part of the body above. Put `###` before it, or give that body a text Content-Type if it is meant so.'
    : 'This line is sent as part of the body above. Put `###` before it to start a new request.';
}

function holdsProse({ format }: BodyKind): boolean {
  return format === 'text' || format === 'multipart' || format === 'xml';
}

/** In free text, `>> quoted words` inside a paragraph is text, and `{{` may open a template. */
function startsTail(cursor: Cursor, position: number, line: SourceLine, kind: BodyKind): boolean {
  if (isInlineScript(line, '<') || isInlineScript(line, '>')) return true;
  if (!isTailLine(line)) return false;
  if (!holdsProse(kind)) return true;
  if (isNodeBlock(line)) return kind.mediaType === '';
  if (line.text.startsWith('??') && isPlainlyAction(line)) return true;
  const next = cursor.peek(position + 1);
  const startsParagraph = position === cursor.position || cursor.lines[position - 1]?.kind === 'blank';
  return startsParagraph || !next || isTrivia(next) || isTailLine(next);
}
