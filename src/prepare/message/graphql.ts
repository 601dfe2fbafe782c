import { InputError } from '../../errors';
import { LineIndex } from '../../syntax/lines';
import type { BodyNode, Token } from '../../syntax/tree';
import { textOf, type Expansion } from '../variables/pieces';
import type { BodyContext } from './body';
import { expandIfResolvable, expandIncluded, findIncluded, readIncludedText } from './include';
import { isJson, jsonText, withDataEscaped } from './json';
import { expandLines } from './lines';

const SKIPPED_OR_BRACKET = /"""[^]*?(?:"""|$)|"(?:[^"\\\n]|\\.)*"?|#.*|[{}()]/g;
const OPERATION_NAME = /^\s*(?:query|mutation|subscription)\s+([_A-Za-z]\w*)/m;

/** The JSON that carries an operation and its variables. The variables go in as written, digit for digit. */
export async function graphqlText(body: BodyNode, context: BodyContext): Promise<string> {
  const { scope, substitutes } = context;
  let query: string;
  let variables: string;
  if (body.lines.every((line) => line.kind === 'line')) {
    const split = variablesStart(body.lines.map(({ text }) => text));
    query = withDataEscaped(await expandLines(body.lines.slice(0, split), '\n', scope, substitutes));
    variables = await jsonText(body.lines.slice(split), scope, substitutes);
  } else {
    const text = await withFilesRead(body, context);
    const index = new LineIndex(text);
    const lines = Array.from({ length: index.count }, (_, line): Token => ({
      text: index.textOf(line),
      start: body.start,
      end: body.end,
    }));
    const split = variablesStart(lines.map((line) => line.text));
    query = text.slice(0, index.startOf(split));
    variables = await jsonText(lines.slice(split), scope, false);
  }
  variables = variables.trim() || '{}';
  if (!isJson(variables) && !scope.context.isLenient && !variables.includes('{{')) {
    throw new InputError('The variables after the GraphQL operation are not valid JSON.', {
      location: scope.context.shared.file.locate(body.end),
    });
  }
  const name = OPERATION_NAME.exec(query)?.[1];
  return `{"query":${JSON.stringify(query.trim())},${name ? `"operationName":"${name}",` : ''}"variables":${variables}}`;
}

/** The first line that opens a brace right after the operation's last one has closed. */
function variablesStart(lines: readonly string[]): number {
  // A placeholder's braces are not the operation's; one alone on a line may hold all the variables.
  const text = lines
    .map((line) => (/^\s*\{\{[^{}]*\}\}\s*$/.test(line) ? '{}' : line.replace(/\{\{[^{}]*\}\}/g, '0')))
    .join('\n');
  let depth = 0;
  let closedAt = -1;
  for (const { 0: mark, index } of text.matchAll(SKIPPED_OR_BRACKET)) {
    if (mark === '{' && depth === 0 && closedAt >= 0 && /^\s*$/.test(text.slice(closedAt, index).replace(/#.*/g, ''))) {
      const line = new LineIndex(text);
      const isJsonObject = /^\{\s*(?:["}]|\/[/*])/.test(text.slice(index));
      if (isJsonObject && line.lineAt(index) > line.lineAt(closedAt - 1)) return line.lineAt(index);
    }
    if (mark === '{' || mark === '(') depth++;
    else if (mark === '}' || mark === ')') closedAt = --depth === 0 && mark === '}' ? index + 1 : -1;
  }
  return lines.length;
}

async function withFilesRead(body: BodyNode, { scope, substitutes, notes }: BodyContext): Promise<string> {
  const texts: string[] = [];
  for (const line of body.lines) {
    let expansion: Expansion | undefined;
    if (line.kind === 'line') {
      texts.push(withDataEscaped(await expandLines([line], '', scope, substitutes)));
      continue;
    }
    const found = await findIncluded(line.path, scope);
    if (line.substitutes) expansion = await expandIncluded(line, found, scope);
    else if (substitutes) expansion = await expandIfResolvable(found, scope, notes);
    texts.push(expansion ? textOf(expansion) : await readIncludedText(line, found, scope));
  }
  return texts.join('\n');
}
