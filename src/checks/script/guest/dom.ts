import { DOM_METHODS, DOM_PROPERTIES, type DomValue } from '../dom-members';
import { callHost, once } from './host';

const ID = Symbol('node');

/** Stands for a node of a tree that is kept outside QuickJS. */
class DomNode {
  readonly [ID]: number;

  constructor(id: number) {
    this[ID] = id;
  }

  /** What a variable or a log gets: the text of a node that holds only text, else its markup. */
  toJSON(): unknown {
    const children = callHost('getDom', this[ID], 'children') as DomValue[];
    return children.length > 0
      ? callHost('callDom', this[ID], 'toString', [])
      : callHost('getDom', this[ID], 'textContent');
  }
}

/** The same node is always the same object. */
const knownNodes = once(() => {
  defineMembers();
  return new Map<number, DomNode>();
});

function defineMembers(): void {
  for (const name of DOM_PROPERTIES) {
    Object.defineProperty(DomNode.prototype, name, {
      get(this: DomNode): unknown {
        return unpack(callHost('getDom', this[ID], name));
      },
    });
  }
  for (const name of DOM_METHODS) {
    Object.defineProperty(DomNode.prototype, name, {
      value(this: DomNode, ...args: unknown[]): unknown {
        const values = args.map((value) => (value instanceof DomNode ? { node: value[ID] } : value));
        return unpack(callHost('callDom', this[ID], name, values));
      },
    });
  }
}

function unpack(value: DomValue): unknown {
  if (Array.isArray(value)) {
    const list = value.map(unpack);
    return Object.defineProperty(list, 'item', { value: (index: number) => list[index] ?? null });
  }
  if (typeof value !== 'object' || value === null) return value;
  const node = knownNodes().get(value.node) ?? new DomNode(value.node);
  knownNodes().set(value.node, node);
  return node;
}

export function parseDom(text: string, isHtml: boolean): DomNode {
  return unpack(callHost('parseDom', text, isHtml)) as DomNode;
}

export class DOMParser {
  parseFromString(text: string, mimeType?: string): DomNode {
    return parseDom(String(text), mimeType === 'text/html');
  }
}

export function xpath(source: unknown, expression: string): unknown {
  const node = source instanceof DomNode ? source : parseDom(String(source), false);
  return unpack(callHost('xpath', node[ID], String(expression)));
}
