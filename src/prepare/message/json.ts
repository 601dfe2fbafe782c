import { withoutJsonComments } from '../../syntax/json-comments';
import type { Token } from '../../syntax/tree';
import { textOf, type Expansion } from '../variables/pieces';
import type { Scope, TemplateSource } from '../variables/scope';
import { expandLines } from './lines';

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Comments are dropped if valid JSON remains. All else stays as written, layout and digits too. */
export async function jsonText(
  lines: readonly Token[],
  scope: Scope,
  substitutes: boolean,
  source?: TemplateSource,
): Promise<string> {
  const expand = async (chosen: readonly Token[]): Promise<Expansion> =>
    expandLines(chosen, '\n', scope, substitutes, source);
  const stripped = withoutJsonComments(lines);
  if (stripped.length !== lines.length || stripped.some((line, index) => line !== lines[index])) {
    const expansion = await expand(stripped);
    const text = withDataEscaped(expansion);
    if (isJson(text) || expansion.some(({ origin }) => origin === 'unresolved')) return text;
  }
  return withDataEscaped(await expand(lines));
}

/** Inside a JSON string, data stays the value that it was: its quotes and line breaks do not end the string. */
export function withDataEscaped(expansion: Expansion): string {
  if (expansion.length === 1) return textOf(expansion);
  let inString = false;
  let json = '';
  for (const { text, origin } of expansion) {
    // Scripts written for JetBrains' client escape their values themselves.
    const needsEscapes = origin === 'script' ? !isJson(`"${text}"`) : origin === 'response' || origin === 'row';
    if (inString && needsEscapes) {
      json += JSON.stringify(text).slice(1, -1);
      continue;
    }
    json += text;
    for (const [mark] of text.matchAll(/\\.|"/g)) if (mark === '"') inString = !inString;
  }
  return json;
}
