import { withoutComment } from './assertion-text';
import { findDirective } from './directives';
import { slice } from './source-line';
import type { RequestNode, Token } from './tree';

const DIRECTIVES_WITH_PLACEHOLDERS = new Set([
  'timeout',
  'connectiontimeout',
  'sleep',
  'retry',
  'sha256',
  'proxy',
  'loop',
  'stopafter',
]);

export function urlAsWritten(request: RequestNode): string {
  return request.url.length === 1 ? (request.url[0]?.text ?? '') : request.url.map((piece) => piece.text).join('');
}

export function displayName(request: RequestNode): string | undefined {
  return (request.name ?? request.title)?.text;
}

/** The tokens whose placeholders make up what is sent. */
function messageTemplates(request: RequestNode): Token[] {
  const tokens = [...request.url];
  if (request.methodSpan && request.method.includes('{{'))
    tokens.unshift({ ...request.methodSpan, text: request.method });
  for (const header of request.headers) {
    if (header.name) tokens.push(header.name);
    for (const piece of header.value) tokens.push(piece);
  }
  const substitutesBody = !findDirective(request, 'nosubstitution');
  for (const line of request.body?.lines ?? []) {
    if (line.kind === 'include') tokens.push(line.path);
    else if (substitutesBody) tokens.push(line);
  }
  if (request.curl && substitutesBody) {
    for (const { content } of request.curl.data) tokens.push(content);
    for (const { name, content } of request.curl.fields) tokens.push(name, content);
  }
  return tokens;
}

/** Every token of a request in which placeholders are substituted. */
export function allTemplates(request: RequestNode): Token[] {
  const tokens = messageTemplates(request);
  for (const { key, value } of request.directives) if (DIRECTIVES_WITH_PLACEHOLDERS.has(key)) tokens.push(value);
  for (const assertion of assertionTemplates(request)) tokens.push(assertion);
  for (const { path } of request.saves) tokens.push(path);
  return tokens;
}

/** The `??` lines that may have placeholders, without their comments. */
export function assertionTemplates({ assertions }: RequestNode): Token[] {
  return assertions.flatMap((line) =>
    line.text.includes('{') ? slice(line, 0, withoutComment(line.text).length) : [],
  );
}
