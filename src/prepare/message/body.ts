import { isJsonType } from '../../headers';
import { formatOfMediaType } from '../../syntax/body-format';
import type { BodyFormat, BodyLine, BodyNode, Include } from '../../syntax/tree';
import { placeInBody } from '../placement/body';
import type { BodyPart } from '../request';
import { textPart, type FormattedContext } from './body-context';
import { formText } from './form';
import { expandIfResolvable, expandIncluded, findIncluded } from './include';
import { jsonText } from './json';
import { expandLines } from './lines';

/** The parser knows the Content-Type only as written; this is the format once variables and defaults are in. */
export function resolvedFormat({ format }: BodyNode, mediaType: string): BodyFormat {
  const isKnown = format === 'graphql' || mediaType === '' || (format === 'ndjson' && isJsonType(mediaType));
  return isKnown ? format : formatOfMediaType(mediaType);
}

/** For any format but GraphQL and multipart. */
export async function bodyParts(lines: BodyNode['lines'], context: FormattedContext): Promise<BodyPart[]> {
  const { format } = context;
  const runs = groupRuns(lines);
  const parts: BodyPart[] = [];
  for (const run of runs) {
    if (parts.length > 0 && format !== 'form') parts.push(textPart('\n'));
    parts.push(
      Array.isArray(run)
        ? textPart(await inlineText(run, context))
        : await includedPart(run, runs.length === 1, context),
    );
  }
  if (format === 'ndjson' && Array.isArray(runs.at(-1))) parts.push(textPart('\n'));
  return parts;
}

/** Each include by itself, and the lines between them together. */
function groupRuns(lines: BodyNode['lines']): (BodyLine[] | Include)[] {
  const runs: (BodyLine[] | Include)[] = [];
  for (const line of lines) {
    const last = runs.at(-1);
    if (line.kind === 'include') runs.push(line);
    else if (Array.isArray(last)) last.push(line);
    else runs.push([line]);
  }
  return runs;
}

async function inlineText(lines: BodyLine[], context: FormattedContext): Promise<string> {
  const { scope, substitutes, format } = context;
  const expand = (chosen: readonly BodyLine[]): ReturnType<typeof expandLines> =>
    expandLines(chosen, '\n', scope, substitutes);
  if (format === 'json') return jsonText(lines, expand, context);
  return format === 'form' ? formText(lines, context) : placeInBody(await expand(lines), context);
}

async function includedPart(include: Include, isWholeBody: boolean, context: FormattedContext): Promise<BodyPart> {
  const { scope, substitutes, substitutesFiles, format } = context;
  const found = await findIncluded(include.path, scope);
  const mayBeTemplate = isWholeBody && substitutes && ['json', 'xml', 'form'].includes(format);
  const expansion =
    include.substitutes || substitutesFiles
      ? await expandIncluded(include, found, scope)
      : mayBeTemplate && (await expandIfResolvable(include, found, context));
  return expansion ? textPart(await placeInBody(expansion, context)) : found;
}
