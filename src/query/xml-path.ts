import { DOMParser, type Document, type Element, type Node, XMLSerializer } from '@xmldom/xmldom';
import * as xpath from 'xpath';
import { cached } from '../cached';
import { messageOf } from '../errors';
import { MalformedDataError, PathError } from './errors';
import { nodesOf, withIndexedNodeSets } from './node-sets';

export interface XmlMatch {
  /** `string` for a node; the others come from expressions such as `count(//a)`. */
  readonly type: 'string' | 'number' | 'boolean';
  /** The value of an attribute or text; an element's text, or its inner XML if it holds elements. */
  readonly text: string;
  /** Present where the text is inner XML. */
  readonly isMarkup?: true;
}

export type XPathValue = Node[] | string | number | boolean;

/** Entities that a document declares are never expanded, and nothing that it refers to is read. */
export function parseXml(text: string): Document {
  try {
    return new DOMParser({ locator: false, onError: () => {} }).parseFromString(text.trimStart(), 'text/xml');
  } catch (error) {
    const reason = messageOf(error).split('\n', 1)[0]?.slice(0, 200);
    throw new MalformedDataError(`The body is not valid XML: ${reason}.`);
  }
}

/** A name without a prefix matches in any default namespace, and a prefix means what it does anywhere in the document. */
export function evaluateXPath(node: Node, expression: string): XPathValue {
  const document = node.ownerDocument ?? (node as Document);
  const namespaces = new Map<string, string | null>();
  try {
    return withIndexedNodeSets(document, () => {
      const result = xpath.parse(expression).evaluate({
        node: node as unknown as xpath.XPathEvaluateOptions['node'],
        allowAnyNamespaceForNoPrefix: true,
        isHtml: document.contentType === 'text/html',
        namespaces: (prefix: string) => cached(namespaces, prefix, () => namespaceOf(document, prefix)),
      });
      if ('toArray' in result) return (result as xpath.XPathNodeSet).toArray() as unknown as Node[];
      if ('num' in result) return result.numberValue();
      return 'str' in result ? result.stringValue() : result.booleanValue();
    });
  } catch (error) {
    throw new PathError(`"${expression}" is not a valid XPath: ${messageOf(error)}.`, { cause: error });
  }
}

export function selectXml(document: Document, expression: string): XmlMatch[] {
  const value = evaluateXPath(document, expression);
  if (Array.isArray(value)) return value.map((node) => ({ type: 'string', ...contentOf(node) }));
  return [{ type: typeof value as XmlMatch['type'], text: String(value) }];
}

function namespaceOf(document: Document, prefix: string): string | null {
  for (const node of nodesOf(document)) if (node.nodeName === `xmlns:${prefix}`) return node.nodeValue;
  return null;
}

function isElement(node: Node): node is Element {
  return node.nodeType === node.ELEMENT_NODE;
}

function contentOf(node: Node): Omit<XmlMatch, 'type'> {
  if (!isElement(node) && node.nodeType !== node.DOCUMENT_NODE) return { text: node.nodeValue ?? '' };
  const children = [...node.childNodes];
  if (!children.some(isElement)) return { text: node.textContent ?? '' };
  return { text: children.map((child) => new XMLSerializer().serializeToString(child)).join(''), isMarkup: true };
}
