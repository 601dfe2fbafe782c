import { afterPlaceholder } from './placeholder-in-line';
import { slice } from './source-line';
import type { Token } from './tree';

export const HTTP_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS', 'TRACE', 'CONNECT', 'QUERY'];
const EXTENSION_METHODS =
  'PURGE LINK UNLINK LOCK UNLOCK PROPFIND PROPPATCH COPY MOVE MKCOL MKCALENDAR ACL SEARCH CHECKOUT CHECKIN REPORT ' +
  'MERGE MKACTIVITY MKWORKSPACE VERSION-CONTROL BASELINE-CONTROL';
export const WEBSOCKET_METHODS = ['WEBSOCKET', 'WS', 'WSS'];
export const EVENT_STREAM_METHODS = ['SSE', 'EVENTSOURCE'];
export const UNSUPPORTED_PROTOCOLS: Readonly<Record<string, string>> = { GRPC: 'gRPC', MQTT: 'MQTT', AMQP: 'AMQP' };

const KNOWN_METHODS = new Set([
  ...HTTP_METHODS,
  ...EXTENSION_METHODS.split(' '),
  ...WEBSOCKET_METHODS,
  ...EVENT_STREAM_METHODS,
  ...Object.keys(UNSUPPORTED_PROTOCOLS),
  'GRAPHQL',
]);

const FIRST_WORD = /^[A-Za-z][\w-]*(?=\s|$)/;
const URL_START = /^(?:[a-z][a-z\d+.-]*:\/\/|\/|\[[\da-f:.]+\])/i;
const VERSION = /^HTTP\/[\d.]+(?:\s*\(prior knowledge\))?$/i;

export interface RequestLine {
  readonly method?: Token;
  /** With any version still at its end. */
  readonly target: Token;
}

function looksLikeUrl(text: string): boolean {
  if (URL_START.test(text) || afterPlaceholder(text) > 0) return true;
  // Made here, because it is slow to compile and most files never need it.
  const hostStart =
    /^[\p{L}\d_-]+(?:(?:\.[\p{L}\d_{}&%-]+)+(?:[:/?]|\s+HTTP\/|$)|:(?:\d|\{\{)|\/\S*(?:\s+HTTP\/|$))|^localhost\b/u;
  return hostStart.test(text.slice(0, 300));
}

/** Reads a line where a request is expected; `undefined` if it is prose. */
export function readRequestLine(line: Token): RequestLine | undefined {
  const word = FIRST_WORD.exec(line.text)?.[0] ?? methodPlaceholderIn(line.text);
  if (word !== undefined) {
    const target = slice(line, word.length);
    if (isMethod(word, target.text)) return { method: slice(line, 0, word.length), target };
  }
  return looksLikeUrl(line.text) ? { target: slice(line, 0) } : undefined;
}

function methodPlaceholderIn(text: string): string | undefined {
  const end = afterPlaceholder(text);
  return end > 0 && /^\s+(?!HTTP\/)\S/.test(text.slice(end)) ? text.slice(0, end) : undefined;
}

/** In upper case. Most are written so, and converting them anyway would show in a large file. */
export function methodName(word: string): string {
  return HTTP_METHODS.find((method) => method === word) ?? word.toUpperCase();
}

function isMethod(word: string, target: string): boolean {
  if (KNOWN_METHODS.has(word)) return true;
  const upper = word.toUpperCase();
  if (KNOWN_METHODS.has(upper)) return looksLikeUrl(target) || /^\S+(\s+HTTP\/.*)?$/.test(target);
  return (word === upper || word.startsWith('{{')) && looksLikeUrl(target);
}

/** A stricter test, for a line that could as well be part of a body. */
export function isPlainlyRequestLine(text: string): boolean {
  const word = FIRST_WORD.exec(text)?.[0];
  return (
    word !== undefined && KNOWN_METHODS.has(word.toUpperCase()) && looksLikeUrl(text.slice(word.length).trimStart())
  );
}

export function splitVersion(piece: Token): { url: Token; version?: Token } {
  if (!/(?:^|\s)http\//i.test(piece.text)) return { url: piece };
  const at = Math.max(piece.text.lastIndexOf('HTTP/'), piece.text.lastIndexOf('http/'));
  const standsAlone = at === 0 || (at > 0 && /\s/.test(piece.text.charAt(at - 1)));
  if (!standsAlone || !VERSION.test(piece.text.slice(at))) return { url: piece };
  return { url: slice(piece, 0, at), version: slice(piece, at) };
}
