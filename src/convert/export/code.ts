import type { Request } from 'httpsnippet/dist/httpsnippet';
import { type Header, headerValue } from '../../headers';
import type { BodyPart } from '../../prepare/request';
import type { Preview } from '../../run/preview';
import { toWire } from '../../transport/header-bytes';
import { NotCopyableError } from '../errors';
import { type Copy, copyable, textOfPart } from './copy';
import { type Language, LANGUAGES } from './languages';
import type { LanguageId } from './targets';

const BODY_MARKER = '~body~';
const MARKED_STRING = /(["'])([^"'\n]*~(?:\d+|body)~[^"'\n]*)\1/;

const WARNINGS: Readonly<Record<string, string>> = {
  digest: 'The code leaves out Digest authentication; a curl command has it.',
  aws: 'The AWS signature in the code expires in a few minutes; a curl command signs anew.',
};

/**
 * The library lays out the code, but escapes some strings wrongly or not at all (`$` in PHP, `#{` in Ruby, `'` in a
 * URL). So it is given markers, and each string that holds one is then replaced with a proper literal.
 */
export async function copyAsCode(source: Preview, languageId: LanguageId, signal: AbortSignal): Promise<Copy> {
  const language = LANGUAGES[languageId];
  const { request, parts, authorization, signedHeaders, holdsSecrets, warnings } = await copyable(source, signal);
  if (request.socketPath !== undefined)
    throw new NotCopyableError('A request to a Unix socket can be copied only as curl.');
  const texts: string[] = [];
  const mark = (text: string): string => `~${texts.push(text) - 1}~`;
  const markValue = (value: string): string => mark(language.hasLatin1Headers ? toWire(value) : value);
  const headers = merged(await signedHeaders()).map(({ name, value }) => ({
    // Some clients look for the names of certain headers.
    name: /^[a-z][a-z\d-]*$/i.test(name) ? name : mark(name),
    value: markValue(value),
  }));
  const url = mark(request.url);
  const byName = Object.fromEntries(headers.map(({ name, value }) => [name, value]));
  const outline = language.client.convert({
    method: request.method,
    url,
    fullUrl: url,
    uriObj: { protocol: request.url.startsWith('https:') ? 'https:' : 'http:' },
    queryObj: {},
    cookies: [],
    headersObj: byName,
    allHeaders: byName,
    postData: {
      mimeType: headerValue(headers, 'content-type') ?? '',
      text: parts.length > 0 ? BODY_MARKER : undefined,
    },
  } as unknown as Request);
  const readsFiles = parts.some((part) => 'file' in part);
  const hasBinary = parts.some((part) => 'bytes' in part && textOfPart(part) === undefined);
  const code = language.mend?.(outline, { method: request.method, readsFiles, hasBinary }) ?? outline;
  const warning = WARNINGS[authorization.scheme];
  return {
    text: filled(code, texts, parts, language),
    holdsSecrets,
    warnings: warning ? [...warnings, warning] : warnings,
  };
}

/** In one pass, so that the request's own text is never taken for a marker. */
function filled(
  code: string,
  texts: readonly string[],
  parts: readonly BodyPart[],
  { literal, bytes }: Language,
): string {
  const text = parts.length === 1 ? textOfPart(parts[0]) : undefined;
  // Beyond ASCII, some libraries would choose an encoding of their own.
  const plain = text !== undefined && /^\p{ASCII}*$/u.test(text) ? literal(text) : undefined;
  const expressionOf = (part: BodyPart): string => {
    if ('file' in part) return bytes.file(literal(part.file));
    const partText = textOfPart(part);
    return partText === undefined ? bytes.binary(part.bytes) : bytes.text(literal(partText));
  };
  const pattern = [...(plain === undefined && bytes.replaces ? [bytes.replaces.source] : []), MARKED_STRING.source];
  return code.replace(new RegExp(pattern.join('|'), 'g'), (_whole, _quote, content: string = BODY_MARKER) => {
    if (content === BODY_MARKER) return plain ?? bytes.join(parts.map(expressionOf));
    return literal(content.replace(/~(\d+)~/g, (_marker, index: string) => texts[Number(index)] ?? ''));
  });
}

/** The clients take one value for each name. */
function merged(headers: readonly Header[]): Header[] {
  const byName = new Map<string, Header>();
  for (const { name, value } of headers) {
    const earlier = byName.get(name.toLowerCase());
    byName.set(
      name.toLowerCase(),
      earlier ? { name: earlier.name, value: `${earlier.value}, ${value}` } : { name, value },
    );
  }
  return [...byName.values()];
}
