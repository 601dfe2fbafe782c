import { type Element, Node, XMLSerializer } from '@xmldom/xmldom';
import { LARGEST_XML } from '../../../body/select';
import { isRecord } from '../../../prepare/settings';
import { parseHtml } from '../../../query/html';
import { evaluateXPath, parseXml } from '../../../query/xml-path';
import { formatBytes } from '../../../units';
import { DOM_METHODS, DOM_PROPERTIES, type DomValue } from '../dom-members';
import { ScriptError } from '../errors';

/** Holds a script's XML and HTML trees. The script knows each node by a number, and reaches only the listed members. */
export class DomBridge {
  private readonly nodes: Node[] = [];
  private readonly ids = new Map<Node, number>();

  parse(text: string, isHtml: boolean): DomValue {
    if (text.length > LARGEST_XML)
      throw new ScriptError(`A script can parse ${formatBytes(LARGEST_XML)} of XML at most.`);
    return this.pack(isHtml ? parseHtml(text) : parseXml(text));
  }

  get(id: number, property: string): DomValue {
    const node = this.nodeOf(id);
    if (property === 'children')
      return this.pack([...node.childNodes].filter((child) => child.nodeType === Node.ELEMENT_NODE));
    if (property === 'id' || property === 'className')
      return this.call(id, 'getAttribute', [property.replace('Name', '')]);
    return DOM_PROPERTIES.includes(property) ? this.pack(Reflect.get(node, property)) : null;
  }

  call(id: number, method: string, args: readonly unknown[]): DomValue {
    const node = this.nodeOf(id);
    if (method === 'toString') return new XMLSerializer().serializeToString(node);
    if (method === 'getElementsByName') {
      const elements = (node as Element).getElementsByTagName('*');
      return this.pack([...elements].filter((element) => element.getAttribute('name') === args[0]));
    }
    const member: unknown = DOM_METHODS.includes(method) ? Reflect.get(node, method) : undefined;
    if (typeof member !== 'function') return null;
    const values = args.map((value) => (isRecord(value) ? this.nodeOf(Number(value.node)) : value));
    return this.pack(Reflect.apply(member, node, values));
  }

  /** Elements stay nodes; attributes and text become their values. */
  xpath(id: number, expression: string): DomValue {
    const value = evaluateXPath(this.nodeOf(id), expression);
    if (!Array.isArray(value)) return value;
    const matches = value.map((node) => node.nodeValue ?? this.pack(node));
    return matches.length > 1 ? matches : (matches[0] ?? null);
  }

  private nodeOf(id: number): Node {
    const node = this.nodes[id];
    if (!(node instanceof Node)) throw new ScriptError('A DOM node is needed here.');
    return node;
  }

  private pack(value: unknown): DomValue {
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
    if (value instanceof Node) {
      const node = this.ids.get(value) ?? this.nodes.push(value) - 1;
      this.ids.set(value, node);
      return { node };
    }
    return value ? Array.from(value as Iterable<unknown>, (item) => this.pack(item)) : null;
  }
}
