import { InputError } from '../../errors';
import { LineIndex } from '../../syntax/lines';
import { detachedToken, scanTemplate } from '../../syntax/placeholders';
import type { BodyNode } from '../../syntax/tree';
import { placeInGraphql } from '../placement/graphql';
import { isJson } from '../placement/json';
import { chooseArrays } from '../variables/arrays';
import type { Expansion } from '../variables/pieces';
import type { BodyContext } from './body-context';
import { expandIfResolvable, expandIncluded, findIncluded, readIncludedText, templateSourceOf } from './include';
import { jsonText } from './json';
import { expandLines, type TemplateLine } from './lines';

const SKIPPED_OR_BRACKET = /"""[^]*?(?:"""|$)|"(?:[^"\\\n]|\\.)*"?|#.*|[{}()]/g;
const OPERATION_NAME = /^\s*(?:query|mutation|subscription)\s+([_A-Za-z]\w*)/m;

/** The JSON that carries an operation and its variables. The variables go in as written, digit for digit. */
export async function graphqlText(body: BodyNode, context: BodyContext): Promise<string> {
  const { scope } = context;
  const lines = await linesOf(body, context);
  const expand = (chosen: readonly TemplateLine[]): Promise<Expansion> => expandLines(chosen, '\n', scope, true);
  const split = variablesStart(lines.map(({ text, isLiteral }) => (isLiteral ? text : withStandIns(text))));
  const query = placeInGraphql(await chooseArrays(await expand(lines.slice(0, split)), 'element'));
  let variables = await jsonText(lines.slice(split), expand, { ...context, format: 'json', isGuessed: false });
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
  const text = lines.join('\n');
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

/** A placeholder's braces are not the operation's; one alone on a line may hold all the variables. */
function withStandIns(line: string): string {
  const parts = scanTemplate(detachedToken(line.trim())).filter((part) => part !== '');
  if (parts.length === 1 && typeof parts[0] !== 'string') return '{}';
  return parts.map((part) => (typeof part === 'string' ? part : '0')).join('');
}

/** With the lines of each included file in its place, not yet substituted. */
async function linesOf(body: BodyNode, context: BodyContext): Promise<TemplateLine[]> {
  const { scope, substitutes } = context;
  const lines: TemplateLine[] = [];
  for (const line of body.lines) {
    if (line.kind === 'line') {
      lines.push({ ...line, isLiteral: !substitutes });
      continue;
    }
    const found = await findIncluded(line.path, scope);
    const isTemplate = line.substitutes
      ? await expandIncluded(line, found, scope)
      : substitutes && (await expandIfResolvable(line, found, context));
    const text = await readIncludedText(line, found, scope);
    const source = templateSourceOf(found.file, text);
    const index = new LineIndex(text);
    for (let number = 0; number < index.count; number++) {
      const [start, end] = [index.startOf(number), index.endOf(number)];
      lines.push({ text: index.textOf(number), start, end, source, isLiteral: !isTemplate });
    }
  }
  return lines;
}
