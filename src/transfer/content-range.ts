import { type Header, headerValue } from '../headers';

export interface ContentRange {
  readonly start: number;
  /** One past the last byte. */
  readonly end: number;
  readonly total: number | undefined;
}

export function contentRangeOf(headers: readonly Header[]): ContentRange | undefined {
  const [, start, last, total] =
    /^bytes (\d+)-(\d+)\/(?:(\d+)|\*)$/i.exec(headerValue(headers, 'content-range') ?? '') ?? [];
  if (start === undefined) return undefined;
  return { start: Number(start), end: Number(last) + 1, total: total === undefined ? undefined : Number(total) };
}

/** Whether a response holds only some of its resource. */
export function isFragment(status: number, headers: readonly Header[]): boolean {
  if (status !== 206) return false;
  const range = contentRangeOf(headers);
  return range?.start !== 0 || range.end !== range.total;
}
