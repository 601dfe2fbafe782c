import { type Document, DOMImplementation, type Element, type Node } from '@xmldom/xmldom';
import { type DefaultTreeAdapterTypes as Html, parse } from 'parse5';

/** Reads a page as a browser does, whatever its mistakes, into the kind of tree that XPath works on. */
export function parseHtml(text: string): Document {
  const document = new DOMImplementation().createHTMLDocument(false);
  const pending: [Html.ParentNode, Node][] = [[parse(text, { scriptingEnabled: false }), document]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [source, parent] = next;
    for (const child of source.childNodes) {
      if ('tagName' in child) pending.push([child, parent.appendChild(elementOf(child, document))]);
      else if ('value' in child) parent.appendChild(document.createTextNode(child.value));
      else if ('data' in child) parent.appendChild(document.createComment(child.data));
    }
  }
  return document;
}

function elementOf({ tagName, attrs }: Html.Element, document: Document): Element {
  const element = document.createElement(isXmlName(tagName) ? tagName : 'unknown');
  for (const { name, value } of attrs) if (isXmlName(name)) element.setAttribute(name, value);
  return element;
}

/** HTML also allows names such as `@click`, which the tree refuses and no XPath could name. */
function isXmlName(name: string): boolean {
  return /^[a-z_][\w.-]*(:[a-z_][\w.-]*)?$/i.test(name);
}
