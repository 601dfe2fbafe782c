import { located } from '../../errors';
import type { Token } from '../../syntax/tree';
import { ExpansionBuilder, written, type Expansion } from '../variables/pieces';
import type { Scope, TemplateSource } from '../variables/scope';

export interface TemplateLine extends Token {
  /** The file that it stands in, if not the request's. */
  readonly source?: TemplateSource;
  /** Its braces are text. */
  readonly isLiteral?: boolean;
}

/** Joins lines, with their placeholders substituted or left as text. Arrays stay open, for the position to decide. */
export async function expandLines(
  lines: readonly TemplateLine[],
  lineEnd: string,
  scope: Scope,
  substitutes: boolean,
): Promise<Expansion> {
  const builder = new ExpansionBuilder();
  for (const [index, line] of lines.entries()) {
    const source = line.source ?? scope.context.shared.file;
    const expansion =
      substitutes && !line.isLiteral && line.text.includes('{')
        ? await scope.expandWithArrays(line, source)
        : written(line.text);
    try {
      builder.add(index === 0 ? expansion : [...written(lineEnd), ...expansion]);
    } catch (error) {
      throw located(error, source.locate(line.start));
    }
  }
  return builder.pieces;
}
