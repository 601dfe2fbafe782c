import { compareDecimals, jsonEquals } from './exact';
import type { Found, Visitor } from './found';
import { type Child, type JsonReader, type JsonType, type Reading, stringOf, typeStartingWith } from './json-reader';
import type { Expression, Query, Segment } from './path-tree';

type Walk = (node: Child, segments: readonly Segment[], visit: Visitor) => Reading<boolean>;

/** A value in the text, the JSON of a value that is not, or nothing. */
type Operand = Child | string | undefined;

interface Tally {
  count: number;
  first?: Found;
}

/** The filter expressions of RFC 9535, with numbers compared digit for digit. */
export class FilterEvaluator {
  /** A query from `$` gives the same for every element. */
  private readonly rootTallies = new Map<Query, Tally>();

  constructor(
    private readonly reader: JsonReader,
    private readonly root: Child,
    private readonly walk: Walk,
  ) {}

  *passes(test: Expression, current: Child): Reading<boolean> {
    switch (test.kind) {
      case 'not':
        return !(yield* this.passes(test.operand, current));
      case 'and':
        return (yield* this.passes(test.left, current)) && (yield* this.passes(test.right, current));
      case 'or':
        return (yield* this.passes(test.left, current)) || (yield* this.passes(test.right, current));
      case 'compare': {
        const left = yield* this.operand(test.left, current);
        return holds(test.operator, yield* this.order(left, yield* this.operand(test.right, current)));
      }
      case 'pattern': {
        const text = yield* this.string(yield* this.operand(test.text, current));
        const pattern = yield* this.string(yield* this.operand(test.pattern, current));
        return text !== undefined && pattern !== undefined && test.test(text, pattern);
      }
      default:
        return test.kind === 'query' && (yield* this.tally(test, current, 1)).count > 0;
    }
  }

  private *operand(expression: Expression, current: Child): Reading<Operand> {
    switch (expression.kind) {
      case 'literal':
        return expression.json;
      case 'query': {
        const { count, first } = yield* this.tally(expression, current, 2);
        return count === 1 ? (first?.computed ?? first) : undefined;
      }
      case 'value':
        return yield* this.operand(expression.operand, current);
      case 'count':
        return String((yield* this.tally(expression.operand, current, Infinity)).count);
      case 'length':
        return yield* this.length(yield* this.operand(expression.operand, current));
      default:
        return undefined;
    }
  }

  private *tally(query: Query, current: Child, enough: number): Reading<Tally> {
    const known = query.from === 'root' && this.rootTallies.get(query);
    if (known) return known;
    const tally: Tally = { count: 0 };
    yield* this.walk(query.from === 'root' ? this.root : current, query.segments, (found) => {
      tally.first ??= found;
      return ++tally.count < enough;
    });
    if (query.from === 'root') this.rootTallies.set(query, tally);
    return tally;
  }

  private *length(value: Operand): Reading<Operand> {
    if (typeof value === 'object' && (value.type === 'array' || value.type === 'object')) {
      return String(yield* this.reader.countChildren(value));
    }
    const text = yield* this.string(value);
    return text === undefined ? undefined : String(text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, ' ').length);
  }

  /** Negative, zero or positive; `NaN` for values that differ and have no order. */
  private *order(left: Operand, right: Operand): Reading<number> {
    const type = typeOf(left);
    if (type !== typeOf(right)) return NaN;
    if (left === undefined || right === undefined) return 0;
    const leftJson = typeof left === 'string' ? left : yield* this.reader.jsonOf(left);
    const rightJson = typeof right === 'string' ? right : yield* this.reader.jsonOf(right);
    if (leftJson === rightJson) return 0;
    if (type === 'number') return compareDecimals(leftJson, rightJson);
    if (type !== 'string') return jsonEquals(leftJson, rightJson) ? 0 : NaN;
    const [leftText, rightText] = [stringOf(leftJson), stringOf(rightJson)];
    return leftText === rightText ? 0 : leftText < rightText ? -1 : 1;
  }

  private *string(value: Operand): Reading<string | undefined> {
    if (value === undefined || typeOf(value) !== 'string') return undefined;
    return stringOf(typeof value === 'string' ? value : yield* this.reader.jsonOf(value));
  }
}

function typeOf(value: Operand): JsonType | undefined {
  return typeof value === 'string' ? typeStartingWith(value.charCodeAt(0)) : value?.type;
}

/** Applies `==`, `!=`, `<`, `<=`, `>` or `>=` to the result of a comparison. */
export function holds(operator: string, order: number): boolean {
  if (operator === '!=') return order !== 0;
  if (order === 0) return operator.endsWith('=');
  return order < 0 ? operator.startsWith('<') : order > 0 && operator.startsWith('>');
}
