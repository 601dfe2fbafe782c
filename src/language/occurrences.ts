import { splitPath } from '../prepare/variables/lookup';
import { allPlaceholdersIn, parseReference } from '../syntax/placeholders';
import { slice } from '../syntax/source-line';
import type { RequestNode, Token, VariableDefinition } from '../syntax/tree';
import type { Analysis } from './analysis';
import { touches } from './places';
import { variablesInScript } from './scripts';
import { localNamesOf, loopNames, placeholdersOf, referencedNames } from './templates';

export type SymbolKind = 'variable' | 'request';

/** The name of a variable or a request, where it is written. */
export interface Occurrence {
  readonly kind: SymbolKind;
  readonly name: Token;
  readonly defines: boolean;
  readonly isInScript?: boolean;
  /** The placeholder's whole text, if it stands in one. */
  readonly expression?: Token;
  readonly request?: RequestNode;
  /** The definition whose value holds it. */
  readonly inside?: VariableDefinition;
}

const CONDITION = /^!?\s*(?:\{\{\s*)?([\w.-]+)\s*(?:\}\})?$/d;

/** In no particular order. */
export function occurrencesIn(analysis: Analysis): Occurrence[] {
  const { requests, variables, runs } = analysis.file.document;
  return [
    ...requests.flatMap((request) => inRequest(request, analysis)),
    ...variables.flatMap((definition) => inDefinition(definition, analysis)),
    ...runs.flatMap(({ overrides }) => overrides).flatMap((definition) => inDefinition(definition, analysis)),
    ...runs.filter(({ kind }) => kind === 'request').map(({ target }) => use('request', target)),
  ];
}

/** Anywhere in a placeholder counts as on its name. */
export function occurrenceAt(analysis: Analysis, offset: number): Occurrence | undefined {
  return occurrencesIn(analysis).find(({ name, expression }) => touches(expression ?? name, offset));
}

/** The offset from which the engine looks the name up. */
export function viewpointOf({ request, inside, name }: Occurrence): number {
  return request?.requestLine.start ?? inside?.end ?? name.start;
}

export function inTemplate(template: Token, analysis: Analysis): Occurrence[] {
  return allPlaceholdersIn(template).flatMap(({ expression }) => inExpression(expression, analysis) ?? []);
}

export function inScript(code: Token): Occurrence[] {
  return variablesInScript(code).map(({ name, isSet }) => ({
    kind: 'variable',
    name,
    defines: isSet,
    isInScript: true,
  }));
}

function use(kind: SymbolKind, name: Token): Occurrence {
  return { kind, name, defines: false };
}

function inDefinition(definition: VariableDefinition, analysis: Analysis): Occurrence[] {
  const uses = inTemplate(definition.value, analysis).map((found) => ({ ...found, inside: definition }));
  return [{ kind: 'variable', name: definition.name, defines: true }, ...uses];
}

function inRequest(request: RequestNode, analysis: Analysis): Occurrence[] {
  const { name, title, directives, scriptsBefore, scriptsAfter } = request;
  const found: Occurrence[] = [];
  for (const label of [name, title]) {
    if (label && (label === name || analysis.file.requestsNamed(label.text).includes(request)))
      found.push({ kind: 'request', name: label, defines: true });
  }
  for (const local of localNamesOf(request)) found.push({ kind: 'variable', name: local, defines: true });
  for (const referenced of referencedNames(request)) found.push(use('request', referenced));
  const expressions = placeholdersOf(request, analysis.file.document).map(({ expression }) => expression);
  for (const directive of directives) {
    const list = loopNames(directive)?.list;
    if (list) expressions.push(list);
    const condition = directive.key === 'disabled' ? CONDITION.exec(directive.value.text)?.indices?.[1] : undefined;
    if (condition) found.push(use('variable', slice(directive.value, ...condition)));
  }
  return found
    .concat(expressions.flatMap((expression) => inExpression(expression, analysis) ?? []))
    .concat([...scriptsBefore, ...scriptsAfter].flatMap((script) => ('code' in script ? inScript(script.code) : [])))
    .map((occurrence) => ({ ...occurrence, request }));
}

function inExpression(expression: Token, analysis: Analysis): Occurrence | undefined {
  const { text } = expression;
  const named = (kind: SymbolKind, name: string, from: number): Occurrence => ({
    ...use(kind, slice(expression, from, from + name.length)),
    expression,
  });
  const reference = parseReference(text);
  if (reference.kind === 'exchange') return named('request', reference.request, 0);
  if (reference.kind === 'dynamic' && !text.startsWith('$.')) {
    // `$shared key`, `$dev key` and `$dotenv %key` name a variable of the environment.
    const isSection = reference.name === '$shared' || analysis.environment.set.names.includes(reference.name.slice(1));
    const key = isSection ? reference.argumentText : /^%(.+)/.exec(reference.argumentText)?.[1];
    return key ? named('variable', key, text.length - key.length) : undefined;
  }
  const root = splitPath(text)?.root;
  if (root === undefined || isDefined(text, analysis)) return named('variable', text, 0);
  const isRequest = !isDefined(root, analysis) && analysis.file.findRequest(root, 0) !== undefined;
  return named(isRequest ? 'request' : 'variable', root, text.startsWith('$.') ? 2 : 0);
}

/** Under this very name, dots and all, and not as a member of an object. */
function isDefined(name: string, { file, environment }: Analysis): boolean {
  if (file.findVariable(name, 0)) return true;
  return environment.set.sources.some(({ environments }) =>
    [...environments.values()].some((entries) => entries.some(({ keys }) => keys[0] === name)),
  );
}
