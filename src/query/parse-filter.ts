import { DEFAULT_ENVIRONMENT, JSONPathError, jsonpath } from 'json-p3';
import type { Expression, Query, Selector } from './path-tree';

const { expressions, selectors } = jsonpath;

/** json-p3 parses and type-checks a filter. It is evaluated here, on the source text, so that no number is rounded. */
export function parseFilter(text: string): Expression {
  try {
    const selector = jsonpath.compile(`$[?${withStandardOperators(text)}]`).segments[0]?.selectors[0];
    if (!(selector instanceof selectors.FilterSelector)) throw new SyntaxError('the filter is empty');
    return expressionOf(selector.expression);
  } catch (error) {
    if (!(error instanceof JSONPathError)) throw error;
    throw new SyntaxError(`${error.message.replace(/ \('.*':\d+\)$/s, '')} in the filter`, { cause: error });
  }
}

function withStandardOperators(text: string): string {
  return text.replace(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[=!]==|=~|\.length\(\)/g, (piece) => {
    if (piece === '=~') throw new SyntaxError("write search(@.name, 'pattern') in place of =~");
    if (piece === '.length()') return '.length';
    return /^['"]/.test(piece) ? piece : piece.slice(0, 2);
  });
}

function expressionOf(node: jsonpath.expressions.FilterExpression | undefined): Expression {
  if (node instanceof expressions.LogicalExpression) return expressionOf(node.expression);
  if (node instanceof expressions.FilterQuery) return queryOf(node);
  if (node instanceof expressions.FunctionExtension) return callOf(node);
  if (node instanceof expressions.PrefixExpression) return { kind: 'not', operand: expressionOf(node.right) };
  if (node instanceof expressions.NumberLiteral) return { kind: 'literal', json: node.token.value };
  if (node instanceof expressions.StringLiteral) return { kind: 'literal', json: JSON.stringify(node.value) };
  if (node instanceof expressions.InfixExpression) {
    const sides = { left: expressionOf(node.left), right: expressionOf(node.right) };
    if (node.logical) return { kind: node.operator === '&&' ? 'and' : 'or', ...sides };
    return { kind: 'compare', operator: node.operator, ...sides };
  }
  return { kind: 'literal', json: node instanceof expressions.BooleanLiteral ? String(node.value) : 'null' };
}

function callOf({ name, args }: jsonpath.expressions.FunctionExtension): Expression {
  const operand = expressionOf(args[0]);
  if (name === 'length' || name === 'value') return { kind: name, operand };
  if (name === 'count' && operand.kind === 'query') return { kind: name, operand };
  const matcher = DEFAULT_ENVIRONMENT.functionRegister.get(name);
  const test = (text: string, pattern: string): boolean => matcher?.call(text, pattern) === true;
  return { kind: 'pattern', text: operand, pattern: expressionOf(args[1]), test };
}

function queryOf(node: jsonpath.expressions.FilterQuery): Query {
  return {
    kind: 'query',
    from: node instanceof expressions.RootQuery ? 'root' : 'current',
    segments: node.path.segments.map((segment) => ({
      descends: segment.token.kind === jsonpath.TokenKind.DDOT,
      selectors: segment.selectors.map(selectorOf),
    })),
  };
}

function selectorOf(node: jsonpath.JSONPathSelector): Selector {
  if (node instanceof selectors.NameSelector) {
    return { kind: 'name', name: node.name, dotted: node.token.kind === jsonpath.TokenKind.NAME };
  }
  if (node instanceof selectors.IndexSelector) return { kind: 'index', index: node.index };
  if (node instanceof selectors.FilterSelector) return { kind: 'filter', test: expressionOf(node.expression) };
  if (node instanceof selectors.SliceSelector) {
    return { kind: 'slice', start: node.start, end: node.stop, step: node.step ?? 1 };
  }
  return { kind: 'wildcard' };
}
