import { LARGEST_XML } from '../body/select';
import { InputError } from '../errors';
import { parseXml } from '../query/xml-path';
import { formatBytes } from '../units';
import type { ReadBytes } from './block';
import { IndexedBody } from './indexed-body';
import { ancestorsOf } from './nesting';
import { LONGEST_LITERAL, type JsonValue, type Place } from './rows';
import { XmlOutline, type Attribute, type Span } from './xml-outline';

/** How much of an element is read to describe it, in a body that is too large for XPath. */
const GLANCE_BYTES = 128 * 1024;

class UnclosedElementError extends InputError {
  override readonly name = 'UnclosedElementError';
}

/** An element, or one of its attributes. */
interface XmlNode {
  readonly outline: XmlOutline;
  readonly element: number;
  readonly attribute: Attribute | undefined;
}

/** A place in the rows, or the offset of a byte in a body that XPath can read. */
export type XmlPlace = Place | number;

/** The XPath and the text of what stands at a place in formatted XML, as a capture or an assertion would read it. */
export class XmlValues {
  private whole: XmlOutline | undefined;

  constructor(
    private readonly body: IndexedBody,
    private readonly read: ReadBytes,
  ) {}

  describe(place: XmlPlace): JsonValue {
    const node = this.nodeAt(place, GLANCE_BYTES);
    if (!node) return {};
    const text = textOf(node, LONGEST_LITERAL);
    const hasPath = node.outline === this.whole && node.outline.isWellFormed;
    return { xpath: hasPath ? pathOf(node) : undefined, literal: text === undefined ? text : JSON.stringify(text) };
  }

  /** The text of an attribute or of an element that holds only text; any other element as formatted XML; else the row. */
  valueText(place: XmlPlace): string {
    const node = this.nodeAt(place, LARGEST_XML);
    if (!node) return typeof place === 'number' ? '' : (this.body.reader(false).rows(place.row, 1)[0]?.text ?? '');
    const text = textOf(node, Infinity);
    if (text !== undefined) return text;
    const { start, end } = node.outline.spanOf(node.element);
    if (end !== Infinity) return formatted(node.outline.bytes.subarray(start, end));
    throw new UnclosedElementError(`This element is not closed, or has more than ${formatBytes(LARGEST_XML)}.`);
  }

  private nodeAt(place: XmlPlace, mostBytes: number): XmlNode | undefined {
    const { size, state } = this.body.extent;
    const offset = typeof place === 'number' ? place : this.body.reader(false).offsetAt(place);
    if (typeof place === 'number' || (size <= LARGEST_XML && state !== 'arriving')) {
      return nodeIn((this.whole ??= new XmlOutline(this.bytes(0, size))), offset);
    }
    // The row's own item may be text or a comment; then the element is the item around it.
    for (const { row } of ancestorsOf(this.body.index, place.row, 1).reverse()) {
      const start = this.body.reader(false).offsetAt({ row, column: 0 });
      const bytes = this.bytes(start, Math.min(size, start + mostBytes));
      if (!/^<[^!?/]/.test(bytes.toString('latin1', 0, 2))) continue;
      return nodeIn(new XmlOutline(bytes, 'first element'), offset - start);
    }
    return undefined;
  }

  private bytes(start: number, end: number): Buffer {
    const bytes = Buffer.allocUnsafe(end - start);
    this.read(bytes, start);
    return bytes;
  }
}

function nodeIn(outline: XmlOutline, offset: number): XmlNode | undefined {
  const element = outline.elementAt(offset);
  if (element === undefined) return undefined;
  const attribute = outline.attributesOf(element).find(({ start, end }) => start <= offset && offset < end);
  // To XPath, the declaration of a namespace is no attribute.
  return { outline, element, attribute: /^xmlns(:|$)/.test(attribute?.name ?? '') ? undefined : attribute };
}

function pathOf({ outline, element, attribute }: XmlNode): string | undefined {
  const path = outline.pathOf(element);
  return path !== undefined && attribute ? `${path}/@${outline.nameTestFor(attribute.name)}` : path;
}

/** Entities, CDATA and line ends are left to the parser that XPath uses, so that the two agree. */
function textOf({ outline, element, attribute }: XmlNode, longest: number): string | undefined {
  const span: Span | undefined = attribute?.value ?? outline.leafContentOf(element);
  if (!span || span.end - span.start > longest) return undefined;
  const source = outline.bytes.toString('utf8', span.start, span.end);
  const root = parseXml(attribute ? `<a b=${source}/>` : `<a>${source}</a>`).documentElement;
  return (attribute ? root?.getAttribute('b') : root?.textContent) ?? '';
}

function formatted(bytes: Buffer): string {
  const element = new IndexedBody((target, position) => void bytes.copy(target, 0, position), 'xml');
  element.grow({ size: bytes.length, state: 'whole' });
  while (element.isBehind) element.indexMore();
  const end = { row: element.index.rowCount - 1, column: Infinity };
  return element.reader(false).text({ start: { row: 0, column: 0 }, end });
}
