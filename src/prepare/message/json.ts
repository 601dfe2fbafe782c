import { withoutJsonComments } from '../../syntax/json-comments';
import type { Token } from '../../syntax/tree';
import { placeInBody, type BodyRules } from '../placement/body';
import { isJson } from '../placement/json';
import { isUnresolved, type Expansion } from '../variables/pieces';

/** Comments are dropped if valid JSON remains. All else stays as written, layout and digits too. */
export async function jsonText<Line extends Token>(
  lines: readonly Line[],
  expand: (lines: readonly Line[]) => Promise<Expansion>,
  rules: BodyRules,
): Promise<string> {
  const stripped = withoutJsonComments(lines);
  if (stripped.length !== lines.length || stripped.some((line, index) => line !== lines[index])) {
    const expansion = await expand(stripped);
    const text = await placeInBody(expansion, { ...rules, warn: () => undefined });
    if (isJson(text) || expansion.some(isUnresolved)) return text;
  }
  return placeInBody(await expand(lines), rules);
}
