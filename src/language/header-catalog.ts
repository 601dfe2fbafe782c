const MEDIA_TYPES = [
  'application/json',
  'application/x-www-form-urlencoded',
  'multipart/form-data; boundary=boundary',
  'application/xml',
  'text/plain',
  'text/csv',
  'text/html',
  'text/xml',
  'application/octet-stream',
  'application/x-ndjson',
  'application/json-patch+json',
  'application/merge-patch+json',
  'application/soap+xml',
  'application/pdf',
  'image/png',
  'image/jpeg',
];

/** Request headers, each with its usual values. */
export const REQUEST_HEADERS: Readonly<Record<string, readonly string[]>> = {
  'Content-Type': MEDIA_TYPES,
  Authorization: ['Bearer ', 'Basic ', 'Digest ', 'AWS '],
  Accept: ['*/*', 'text/event-stream', ...MEDIA_TYPES.filter((type) => !/form/.test(type))],
  'Accept-Charset': ['utf-8'],
  'Accept-Encoding': ['gzip, deflate, br', 'gzip', 'identity'],
  'Accept-Language': ['en', 'en-US', '*'],
  'Access-Control-Request-Headers': ['content-type', 'authorization'],
  'Access-Control-Request-Method': ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
  'Cache-Control': ['no-cache', 'no-store', 'max-age=0', 'only-if-cached'],
  Connection: ['keep-alive', 'close'],
  'Content-Disposition': ['attachment; filename=""', 'form-data; name=""'],
  'Content-Encoding': ['gzip', 'deflate', 'br'],
  'Content-Language': ['en'],
  Cookie: [],
  Expect: ['100-continue'],
  Forwarded: [],
  Host: [],
  'Idempotency-Key': ['{{$guid}}'],
  'If-Match': ['*'],
  'If-Modified-Since': ['{{$datetime rfc1123 -1 d}}'],
  'If-None-Match': ['*'],
  'If-Range': [],
  'If-Unmodified-Since': ['{{$datetime rfc1123}}'],
  'Last-Event-ID': [],
  Origin: [],
  Pragma: ['no-cache'],
  Prefer: ['return=minimal', 'return=representation', 'respond-async'],
  'Proxy-Authorization': ['Basic '],
  Range: ['bytes=0-1023'],
  Referer: [],
  'Sec-WebSocket-Protocol': [],
  SOAPAction: [],
  'User-Agent': [],
  'X-API-Key': [],
  'X-Correlation-ID': ['{{$guid}}'],
  'X-Forwarded-For': [],
  'X-Request-ID': ['{{$guid}}'],
  'X-Request-Type': ['GraphQL'],
  'X-Requested-With': ['XMLHttpRequest'],
};

const VALUES_BY_LOWER_CASE = new Map(
  Object.entries(REQUEST_HEADERS).map(([name, values]) => [name.toLowerCase(), values]),
);

/** `undefined` for a header that is not in the catalogue. */
export function usualValuesOf(name: string): readonly string[] | undefined {
  return VALUES_BY_LOWER_CASE.get(name.toLowerCase());
}
