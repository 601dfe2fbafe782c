/** What crosses between a script and the DOM trees that are kept outside it. */
export type DomValue = string | number | boolean | null | { readonly node: number } | DomValue[];

export const DOM_PROPERTIES = `attributes childNodes children className data documentElement firstChild id lastChild
  localName name namespaceURI nextSibling nodeName nodeType nodeValue ownerDocument parentElement parentNode prefix
  previousSibling tagName textContent value`.split(/\s+/);

export const DOM_METHODS = `appendChild cloneNode contains createElement createTextNode getAttribute getAttributeNS
  getAttributeNode getElementById getElementsByClassName getElementsByName getElementsByTagName getElementsByTagNameNS
  hasAttribute hasAttributes hasChildNodes insertBefore isEqualNode isSameNode removeAttribute removeChild replaceChild
  setAttribute toString`.split(/\s+/);
