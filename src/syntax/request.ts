import { readBody } from './body';
import { readCurl } from './curl/command';
import type { Cursor } from './cursor';
import { readHead } from './head';
import { methodName, readRequestLine, UNSUPPORTED_PROTOCOLS, type RequestLine } from './request-line';
import { spanOf, type SourceLine } from './source-line';
import { isCurl } from './statements';
import type { Message, Token } from './tree';

/** Reads the request that starts at the cursor's line; `undefined`, without moving, if none does. */
export function readMessage(cursor: Cursor, line: SourceLine): Message | undefined {
  if (isCurl(line)) return readCurl(cursor, line);
  const requestLine = readRequestLine(line);
  if (!requestLine) return undefined;
  cursor.position++;
  const method = methodOf(requestLine);
  const { url, version, headers, directives } = readHead(cursor, requestLine.target);
  const protocol = UNSUPPORTED_PROTOCOLS[method];
  if (protocol) cursor.report('error', 'unsupported', line, `${protocol} requests are not supported.`);
  if (url.length === 0) cursor.report('error', 'invalid-request-line', line, `${method} needs a URL after it.`);
  if (version) checkVersion(cursor, version);
  const { body, isOpenEnded } = readBody(cursor, method, headers, directives);
  const methodSpan = requestLine.method && spanOf(requestLine.method);
  return { requestLine: spanOf(line), method, methodSpan, url, version, headers, body, isOpenEnded, directives };
}

function methodOf({ method, target }: RequestLine): string {
  if (!method) return /^wss?:\/\//i.test(target.text) ? 'WEBSOCKET' : 'GET';
  return method.text.startsWith('{{') ? method.text : methodName(method.text);
}

function checkVersion(cursor: Cursor, version: Token): void {
  if (!/^HTTP\/(?:1(?:\.[01])?|2(?:\.0)?)(?![\d.])/i.test(version.text)) {
    cursor.report('error', 'unsupported', version, `${version.text} is not supported. Use HTTP/1.1 or HTTP/2.`);
  }
}
