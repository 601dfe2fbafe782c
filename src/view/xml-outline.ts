import { cached } from '../cached';

const MARKUP_START = /<(?:!--|!\[CDATA\[|[!?/])?/g;
const SECTION_ENDS: Readonly<Record<string, string>> = { '<!--': '-->', '<![CDATA[': ']]>', '<?': '?>' };
const NAME = /[^ \t\r\n/<>=]*/y;
const TAG_PART = /["'>[]/g;
const ATTRIBUTE = /([ \t\r\n]+)([^ \t\r\n/<>=]+)[ \t\r\n]*=[ \t\r\n]*("[^"]*"|'[^']*')/y;
const DECLARATION = /\sxmlns(?::([^\s=]+))?\s*=\s*["']([^"']*)/g;
const LONGEST_PATH = 256;

/** From `start` up to, not including, `end`, in bytes. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Attribute extends Span {
  readonly name: string;
  /** With its quotes. */
  readonly value: Span;
}

/** Where the elements of UTF-8 XML stand. They are numbered in document order. */
export class XmlOutline {
  /** Whether each element is closed by an end tag of its name, inside one root. */
  isWellFormed = true;
  /** One character for each byte, so that its indexes are offsets. */
  private readonly text: string;
  private readonly starts: number[] = [];
  /** Infinity for an element that is not closed. */
  private readonly ends: number[] = [];
  private readonly parents: number[] = [];
  private plainPrefixes: Set<string> | undefined;

  constructor(
    readonly bytes: Buffer,
    extent: 'document' | 'first element' = 'document',
  ) {
    this.text = bytes.toString('latin1');
    this.scan(extent === 'first element');
  }

  get count(): number {
    return this.starts.length;
  }

  spanOf(element: number): Span {
    return { start: this.starts[element]!, end: this.ends[element]! };
  }

  /** The innermost element that holds a byte. */
  elementAt(offset: number): number | undefined {
    let element = this.starts.findLastIndex((start) => start <= offset);
    while (element >= 0 && this.ends[element]! <= offset) element = this.parents[element]!;
    return element < 0 ? undefined : element;
  }

  /** What stands between the tags of an element that is closed and holds no other. */
  leafContentOf(element: number): Span | undefined {
    const { start, end } = this.spanOf(element);
    if (end === Infinity || this.parents[element + 1] === element) return undefined;
    const first = this.tagEnd(start);
    return { start: first, end: first === end ? end : this.text.lastIndexOf('<', end - 1) };
  }

  attributesOf(element: number): Attribute[] {
    const attributes: Attribute[] = [];
    const nameStart = this.starts[element]! + 1;
    ATTRIBUTE.lastIndex = nameStart + this.nameAt(nameStart).length;
    for (let match; (match = ATTRIBUTE.exec(this.text));) {
      const [, blank = '', name = '', value = ''] = match;
      const end = ATTRIBUTE.lastIndex;
      const start = match.index + blank.length;
      attributes.push({ name: decoded(name), start, end, value: { start: end - value.length, end } });
    }
    return attributes;
  }

  pathOf(element: number): string | undefined {
    const steps: string[] = [];
    for (let at = element; at >= 0; at = this.parents[at]!) {
      if (steps.unshift(this.stepTo(at)) > LONGEST_PATH) return undefined;
    }
    return `/${steps.join('/')}`;
  }

  /** To XPath a prefix is a namespace, so it names a node only where the two stand for each other throughout. */
  nameTestFor(name: string): string {
    const prefix = /^([^:]*):/.exec(name)?.[1];
    if (prefix === undefined || prefix === 'xml') return name;
    return (this.plainPrefixes ??= plainPrefixesIn(this.text)).has(prefix) ? name : `*[name()='${name}']`;
  }

  private stepTo(element: number): string {
    const nameOf = (each: number): string => this.nameAt(this.starts[each]! + 1);
    const name = nameOf(element);
    const parent = this.parents[element]!;
    const test = this.nameTestFor(decoded(name));
    let position = 0;
    for (let other = parent + 1; other < this.count && this.parents[other]! >= parent; other++) {
      if (this.parents[other] !== parent || nameOf(other) !== name) continue;
      if (other > element) return `${test}[${position}]`;
      position++;
    }
    return position > 1 ? `${test}[${position}]` : test;
  }

  private scan(stopsAfterFirst: boolean): void {
    const { text, starts, ends, parents } = this;
    let open = -1;
    MARKUP_START.lastIndex = 0;
    for (let match; (match = MARKUP_START.exec(text));) {
      const { 0: opener, index: start } = match;
      const end = this.markupEnd(opener, start);
      if (end === Infinity) break;
      MARKUP_START.lastIndex = end;
      if (opener === '<') {
        if (open < 0 && starts.length > 0) this.isWellFormed = false;
        const isEmpty = text[end - 2] === '/';
        parents.push(open);
        starts.push(start);
        ends.push(isEmpty ? end : Infinity);
        if (!isEmpty) open = starts.length - 1;
      } else if (opener === '</') {
        if (open < 0 || this.nameAt(start + 2) !== this.nameAt(starts[open]! + 1)) this.isWellFormed = false;
        if (open >= 0) ends[open] = end;
        open = parents[open] ?? -1;
      }
      if (stopsAfterFirst && open < 0) break;
    }
    if (open >= 0) this.isWellFormed = false;
  }

  private markupEnd(opener: string, start: number): number {
    const closer = SECTION_ENDS[opener];
    if (closer === undefined) return this.tagEnd(start);
    const found = this.text.indexOf(closer, start + opener.length);
    return found < 0 ? Infinity : found + closer.length;
  }

  /** A DOCTYPE ends at its `[`, since the declarations inside it are passed over one by one. */
  private tagEnd(start: number): number {
    TAG_PART.lastIndex = start;
    for (let match; (match = TAG_PART.exec(this.text));) {
      if (match[0] === '>' || match[0] === '[') return match.index + 1;
      const closing = this.text.indexOf(match[0], match.index + 1);
      if (closing < 0) break;
      TAG_PART.lastIndex = closing + 1;
    }
    return Infinity;
  }

  private nameAt(offset: number): string {
    NAME.lastIndex = offset;
    return NAME.exec(this.text)?.[0] ?? '';
  }
}

function plainPrefixesIn(text: string): Set<string> {
  const namespaces = new Map<string, string>();
  const prefixes = new Map<string, string>();
  const shared = new Set<string>();
  for (const [, prefix = '', namespace = ''] of text.matchAll(DECLARATION)) {
    const other = cached(prefixes, namespace, () => prefix);
    if (other !== prefix) shared.add(other).add(prefix);
    if (cached(namespaces, prefix, () => namespace) !== namespace) shared.add(prefix);
  }
  return new Set([...namespaces.keys()].filter((prefix) => !shared.has(prefix)).map(decoded));
}

function decoded(latin1: string): string {
  return Buffer.from(latin1, 'latin1').toString();
}
