import { PathError } from './errors';
import { FilterEvaluator } from './filter';
import type { Found, Visitor } from './found';
import { type Child, type JsonReader, type Reading, stringOf } from './json-reader';
import type { Segment, Selector, Slice } from './path-tree';

const DEEPEST_DESCENT = 500;
const LONGEST_REVERSED_SLICE = 1_000_000;

/** Evaluates paths in the order of RFC 9535. Each method returns false once the visitor has had enough. */
export class PathWalk {
  private readonly filters: FilterEvaluator;

  constructor(
    private readonly reader: JsonReader,
    root: Child,
  ) {
    this.filters = new FilterEvaluator(reader, root, (...query) => this.walk(...query));
  }

  *walk(node: Found, segments: readonly Segment[], visit: Visitor, position = 0): Reading<boolean> {
    const segment = segments[position];
    if (!segment) {
      const answer = visit(node);
      return typeof answer === 'boolean' ? answer : yield* answer;
    }
    const next = (child: Found): Reading<boolean> => this.walk(child, segments, visit, position + 1);
    if (segment.descends) return yield* this.descend(node, segment.selectors, next, 0);
    for (const selector of segment.selectors) {
      const goesOn =
        selector.kind === 'name' && selector.dotted && node.type !== 'object'
          ? this.selectLoosely(node, selector.name, next)
          : this.select(node, selector, next);
      if (!(yield* goesOn)) return false;
    }
    return true;
  }

  private *descend(node: Child, selectors: readonly Selector[], next: Next, depth: number): Reading<boolean> {
    if (depth > DEEPEST_DESCENT) throw new PathError(`".." searches ${DEEPEST_DESCENT} levels deep at most.`);
    for (const selector of selectors) if (!(yield* this.select(node, selector, next))) return false;
    const { reader } = this;
    for (let child = yield* reader.nextChild(node); child; child = yield* reader.nextChild(node, child)) {
      const isContainer = child.type === 'object' || child.type === 'array';
      if (isContainer && !(yield* this.descend(child, selectors, next, depth + 1))) return false;
    }
    return true;
  }

  private *select(node: Child, selector: Selector, next: Next): Reading<boolean> {
    switch (selector.kind) {
      case 'name':
        return node.type !== 'object' || (yield* this.selectKey(node, selector.name, next));
      case 'index': {
        if (node.type !== 'array') return true;
        const index = selector.index + (selector.index < 0 ? yield* this.reader.countChildren(node) : 0);
        return index < 0 || (yield* this.selectKey(node, index, next));
      }
      case 'slice':
        return node.type !== 'array' || selector.step === 0 || (yield* this.selectSlice(node, selector, next));
      default: {
        const { reader } = this;
        for (let child = yield* reader.nextChild(node); child; child = yield* reader.nextChild(node, child)) {
          const passes = selector.kind === 'wildcard' || (yield* this.filters.passes(selector.test, child));
          if (passes && !(yield* next(child))) return false;
        }
        return true;
      }
    }
  }

  /** `items.0` and `items.length`, as in JavaScript. */
  private *selectLoosely(node: Child, name: string, next: Next): Reading<boolean> {
    if (node.type === 'array' && /^\d+$/.test(name)) return yield* this.selectKey(node, Number(name), next);
    if (name !== 'length' || (node.type !== 'array' && node.type !== 'string')) return true;
    const length =
      node.type === 'array' ? yield* this.reader.countChildren(node) : stringOf(yield* this.reader.jsonOf(node)).length;
    const { start } = node;
    return yield* next({ key: name, type: 'number', start, end: start, parent: node, computed: String(length) });
  }

  private *selectKey(node: Child, key: string | number, next: Next): Reading<boolean> {
    const { reader } = this;
    for (let child = yield* reader.nextChild(node); child; child = yield* reader.nextChild(node, child)) {
      if (child.key === key) return yield* next(child);
    }
    return true;
  }

  private *selectSlice(node: Child, { start, end, step }: Slice, next: Next): Reading<boolean> {
    const { reader } = this;
    const countsFromEnd = step < 0 || (start ?? 0) < 0 || (end ?? 0) < 0;
    const length = countsFromEnd ? yield* reader.countChildren(node) : Infinity;
    const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
    const bound = (index: number): number => Math.min(Math.max(index < 0 ? length + index : index, lowest), highest);
    const from = start === undefined ? (step > 0 ? lowest : highest) : bound(start);
    const to = end === undefined ? (step > 0 ? highest : lowest) : bound(end);
    if (step < 0 && (to - from) / step > LONGEST_REVERSED_SLICE) {
      throw new PathError(`A slice with a negative step may select ${LONGEST_REVERSED_SLICE} elements at most.`);
    }
    const [first, last] = step > 0 ? [from, to - 1] : [to + 1, from];
    const reversed: Child[] = [];
    for (let child = yield* reader.nextChild(node); child; child = yield* reader.nextChild(node, child)) {
      const index = Number(child.key);
      if (index > last) break;
      if (index < first || (index - from) % step !== 0) continue;
      if (step < 0) reversed.push(child);
      else if (!(yield* next(child))) return false;
    }
    for (const child of reversed.reverse()) if (!(yield* next(child))) return false;
    return true;
  }
}

type Next = (child: Found) => Reading<boolean>;
