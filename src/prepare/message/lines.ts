import { located } from '../../errors';
import type { Token } from '../../syntax/tree';
import { ExpansionBuilder, written, type Expansion } from '../variables/pieces';
import type { Scope, TemplateSource } from '../variables/scope';

/** Joins lines, with their placeholders substituted or left as text. */
export async function expandLines(
  lines: readonly Token[],
  lineEnd: string,
  scope: Scope,
  substitutes: boolean,
  source: TemplateSource = scope.context.shared.file,
): Promise<Expansion> {
  const builder = new ExpansionBuilder();
  for (const [index, line] of lines.entries()) {
    const expansion = substitutes && line.text.includes('{') ? await scope.expand(line, source) : written(line.text);
    try {
      builder.add(index === 0 ? expansion : [...written(lineEnd), ...expansion]);
    } catch (error) {
      throw located(error, source.locate(line.start));
    }
  }
  return builder.pieces;
}
