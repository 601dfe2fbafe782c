import { formatOfFirstLine } from '../../syntax/body-format';
import type { BodyFormat } from '../../syntax/tree';
import type { FormEncoding } from '../settings';
import { chooseArrays } from '../variables/arrays';
import { isData, textOf, type Expansion } from '../variables/pieces';
import { placeInFields } from './fields';
import { isJson, placeInJson } from './json';
import type { Warn } from './misfit';
import { placeInXml } from './xml';

export interface BodyRules {
  readonly format: BodyFormat;
  /** No Content-Type gives the format, so it is what the text starts like. */
  readonly isGuessed: boolean;
  /** The fields go into the URL, as with curl's `-G`. */
  readonly isQuery?: boolean;
  readonly formEncoding: FormEncoding;
  readonly warn: Warn;
}

/** The text of a body, or of one of its parts, with each value encoded for where it stands. Arrays may be open. */
export async function placeInBody(open: Expansion, rules: BodyRules): Promise<string> {
  if (open.every(({ name }) => name === undefined)) return textOf(open);
  const { isGuessed, isQuery = false, formEncoding, warn } = rules;
  const format = formatOfBody(open, rules);
  if (format === 'json' || format === 'ndjson')
    return textOf(placeInJson(await chooseArrays(open, 'json'), { isLines: format === 'ndjson', isGuessed, warn }));
  const expansion = await chooseArrays(open, 'element');
  if (format === 'xml') return placeInXml(expansion);
  if (format === 'graphql') return (await import('./graphql')).placeInGraphql(expansion);
  if (isWrittenAsJson(expansion)) return textOf(placeInJson(expansion, { isGuessed: true }));
  if (format !== 'form') return textOf(expansion);
  return placeInFields(expansion, { encoding: formEncoding === 'never' ? 'never' : 'automatic', isQuery, warn });
}

/** JSON often goes out under another label, as with `curl -d`. A text such as `[{{level}}]` is not taken for it. */
function isWrittenAsJson(expansion: Expansion): boolean {
  if (!expansion.some(isData)) return false;
  const written = expansion.map((piece) => (isData(piece) ? '0' : piece.text)).join('');
  return /^\s*[[{][^"]*"/.test(written) && isJson(written);
}

/** A body such as `{{book}}` shows its format only once the variable is in. Data has no say in it. */
export function formatOfBody(
  expansion: Expansion,
  { format, isGuessed }: Pick<BodyRules, 'format' | 'isGuessed'>,
): BodyFormat {
  if (!isGuessed || format !== 'text') return format;
  const firstData = expansion.findIndex(isData);
  const start = textOf(firstData < 0 ? expansion : expansion.slice(0, firstData)).trimStart();
  return formatOfFirstLine(/^.*/.exec(start)?.[0] ?? '');
}
