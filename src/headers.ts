/** Headers are lists, never objects, so that case, order and repeats survive. */
export interface Header {
  readonly name: string;
  readonly value: string;
}

export function isNamed(header: Header, name: string): boolean {
  return header.name.length === name.length && header.name.toLowerCase() === name.toLowerCase();
}

export function headerValue(headers: readonly Header[], name: string): string | undefined {
  return headers.find((header) => isNamed(header, name))?.value;
}

export function headerValues(headers: readonly Header[], name: string): string[] {
  return headers.filter((header) => isNamed(header, name)).map((header) => header.value);
}

export function withoutHeaders(headers: readonly Header[], ...names: string[]): Header[] {
  return headers.filter((header) => !names.some((name) => isNamed(header, name)));
}

/** Replaces the value where the header stands, or adds the header at the end. */
export function withHeader(headers: readonly Header[], name: string, value: string): Header[] {
  if (!headers.some((header) => isNamed(header, name))) return [...headers, { name, value }];
  return headers.map((header) => (isNamed(header, name) ? { name: header.name, value } : header));
}

/** `application/json` for `Application/JSON; charset=utf-8`; empty when there is no type. */
export function mediaTypeOf(contentType: string | undefined): string {
  if (contentType === undefined) return '';
  const end = contentType.indexOf(';');
  return (end < 0 ? contentType : contentType.slice(0, end)).trim().toLowerCase();
}

export function charsetOf(contentType: string | undefined): string | undefined {
  return /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType ?? '')?.[1]?.toLowerCase();
}

export function isJsonType(mediaType: string): boolean {
  return /[/+]json$|\/x-amz-json/.test(mediaType);
}

export function isNdjsonType(mediaType: string): boolean {
  return /\/(x-)?(ndjson|jsonl|jsonlines|json-lines)$|\+x-ndjson$|\/stream\+json$/.test(mediaType);
}

export function isXmlType(mediaType: string): boolean {
  return /[/+]xml$/.test(mediaType);
}
