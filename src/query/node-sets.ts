import type { Document, Element, Node } from '@xmldom/xmldom';
import * as xpath from 'xpath';

interface NodeSet {
  readonly nodes: Node[];
  size: number;
  members?: Set<Node>;
  add(node: Node): void;
  toArray(): Node[];
  first(): Node | null;
}

/** Every node in document order, attributes too. */
export function* nodesOf(document: Document): Generator<Node> {
  for (let node: Node | null = document; node;) {
    yield node;
    if (node.nodeType === node.ELEMENT_NODE) yield* (node as Element).attributes;
    if (node.firstChild) node = node.firstChild;
    else {
      while (node && !node.nextSibling) node = node.parentNode;
      node = node?.nextSibling ?? null;
    }
  }
}

/**
 * The xpath library's node sets take quadratic time to fill and to sort: many seconds for a list of 20,000 elements.
 * Indexed methods stand in for theirs during `evaluate`.
 */
export function withIndexedNodeSets<T>(document: Document, evaluate: () => T): T {
  let positions: Map<Node, number> | undefined;
  const positionOf = (node: Node): number =>
    (positions ??= new Map(Array.from(nodesOf(document), (each, index) => [each, index]))).get(node) ?? 0;
  const { prototype } = (xpath as unknown as { XNodeSet: { prototype: NodeSet } }).XNodeSet;
  const original = Object.getOwnPropertyDescriptors(prototype);
  prototype.add = function (node) {
    const members = (this.members ??= new Set(this.nodes));
    if (!members.has(node)) this.size = this.nodes.push(node);
    members.add(node);
  };
  prototype.toArray = function () {
    return this.nodes.toSorted((left, right) => positionOf(left) - positionOf(right));
  };
  prototype.first = function () {
    return this.toArray()[0] ?? null;
  };
  try {
    return evaluate();
  } finally {
    Object.defineProperties(prototype, original);
  }
}
