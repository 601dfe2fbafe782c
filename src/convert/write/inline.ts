import { formatOfFirstLine, formatOfMediaType } from '../../syntax/body-format';
import { parse } from '../../syntax/parser';
import type { BodyFormat } from '../../syntax/tree';
import { UNPRINTABLE } from './text';

const MAX_INLINE_LENGTH = 100_000;
/** Lines that Reqline or another client may read as syntax, wherever in a body they stand. */
const SYNTAX_LINE = /^[^\S\n]*(?:###|(?:#+|\/\/+)[^\S\n]*@|>|\?\?|<(?:[@>\s]|\{%)|\{\{[^\S\n]*$)/m;

export function formatOf(mediaType: string, source: string): BodyFormat {
  if (mediaType !== '' && !mediaType.includes('{{')) return formatOfMediaType(mediaType);
  return formatOfFirstLine(source.trimStart().split('\n', 1)[0]?.trim() ?? '');
}

/** Whether the text, written under the head, is read back line for line. The parser itself is asked. */
export function standsInline(head: string, source: string, isDropped?: (line: string) => boolean): boolean {
  if (source.length > MAX_INLINE_LENGTH || UNPRINTABLE.test(source) || SYNTAX_LINE.test(source)) return false;
  const { requests, variables, problems } = parse(`${head}\n\n${source}\n`);
  if (requests.length !== 1 || variables.length > 0 || problems.length > 0) return false;
  const isKept = (line: string | undefined): boolean => line === undefined || !isDropped?.(line);
  const read = (requests[0]?.body?.lines ?? []).map((line) => (line.kind === 'line' ? line.text : undefined));
  return JSON.stringify(read) === JSON.stringify(source.split('\n').filter(isKept));
}
