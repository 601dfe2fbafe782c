import { formatOfMediaType } from '../../syntax/body-format';
import type { BodyFormat, BodyLine, BodyNode, Include } from '../../syntax/tree';
import { bodyOf, type BodyPart, type OutgoingBody } from '../request';
import type { FormEncoding } from '../settings';
import { textOf, type Expansion } from '../variables/pieces';
import type { Scope } from '../variables/scope';
import { formText } from './form';
import { graphqlText } from './graphql';
import { expandIfResolvable, expandIncluded, findIncluded } from './include';
import { jsonText, withDataEscaped } from './json';
import { expandLines } from './lines';

export interface BodyContext {
  readonly scope: Scope;
  /** False under `# @no-substitution`. */
  readonly substitutes: boolean;
  /** True under `# @injectVariables`. */
  readonly substitutesFiles: boolean;
  readonly formEncoding: FormEncoding;
  /** Collects what the user should know about how the body was made. */
  readonly notes: string[];
}

/** The parser knows the Content-Type only as written; this is the format once variables and defaults are in. */
export function resolvedFormat(body: BodyNode, mediaType: string): BodyFormat {
  return body.format === 'graphql' || mediaType === '' ? body.format : formatOfMediaType(mediaType);
}

export async function buildBody(body: BodyNode, format: BodyFormat, context: BodyContext): Promise<OutgoingBody> {
  if (format === 'graphql') return bodyOf([textPart(await graphqlText(body, context))]);
  return bodyOf(await bodyParts(body.lines, format, context));
}

export async function bodyParts(
  lines: BodyNode['lines'],
  format: BodyFormat,
  context: BodyContext,
): Promise<BodyPart[]> {
  const lineEnd = textPart(format === 'multipart' ? '\r\n' : '\n');
  const runs = groupRuns(lines);
  const parts: BodyPart[] = [];
  for (const run of runs) {
    if (parts.length > 0 && format !== 'form') parts.push(lineEnd);
    parts.push(
      Array.isArray(run)
        ? textPart(await inlineText(run, format, context))
        : await includedPart(run, format, runs.length === 1, context),
    );
  }
  if ((format === 'multipart' || format === 'ndjson') && Array.isArray(runs.at(-1))) parts.push(lineEnd);
  return parts;
}

export function textPart(text: string): BodyPart {
  return { bytes: Buffer.from(text) };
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

async function inlineText(
  lines: BodyLine[],
  format: BodyFormat,
  { scope, substitutes, formEncoding }: BodyContext,
): Promise<string> {
  if (format === 'json') return jsonText(lines, scope, substitutes);
  if (format === 'form') return formText(lines, scope, substitutes, formEncoding);
  return joined(await expandLines(lines, format === 'multipart' ? '\r\n' : '\n', scope, substitutes), format);
}

async function includedPart(
  include: Include,
  format: BodyFormat,
  isWholeBody: boolean,
  context: BodyContext,
): Promise<BodyPart> {
  const { scope, substitutes, substitutesFiles, notes } = context;
  const found = await findIncluded(include.path, scope);
  if (include.substitutes || substitutesFiles)
    return textPart(joined(await expandIncluded(include, found, scope), format));
  const mayBeTemplate = isWholeBody && substitutes && ['json', 'xml', 'form'].includes(format);
  const expansion = mayBeTemplate ? await expandIfResolvable(found, scope, notes) : undefined;
  return expansion ? textPart(joined(expansion, format)) : found;
}

function joined(expansion: Expansion, format: BodyFormat): string {
  return format === 'json' || format === 'ndjson' ? withDataEscaped(expansion) : textOf(expansion);
}
