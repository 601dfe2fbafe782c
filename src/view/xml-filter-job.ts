import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Attr, Document, Node } from '@xmldom/xmldom';
import { LARGEST_XML } from '../body/select';
import { MalformedDataError, PathError } from '../query/errors';
import { nodesOf } from '../query/node-sets';
import { TimeLimit } from '../query/time-limit';
import { evaluateXPath, parseXml } from '../query/xml-path';
import { formatBytes } from '../units';
import { readWhole } from './body-file';
import { MOST_ORIGINS, type FilterJob, type FilterSummary, type XmlOrigin } from './protocol';
import { XmlOutline, type Span } from './xml-outline';

const LIMIT_SECONDS = 60;
const BATCH_BYTES = 256 * 1024;
const LINE_END = Buffer.from('\n');

interface Piece {
  readonly bytes: Buffer;
  /** Where it stands in the body; for text, where its element starts. */
  readonly source?: Span;
}

/** Writes what an XPath selects, a match on each line. Elements and attributes are the body's own bytes. */
export async function runXmlFilterJob(job: FilterJob, output: Writable): Promise<FilterSummary> {
  if (job.size > LARGEST_XML) {
    throw new PathError(
      `The body has ${formatBytes(job.size)}, and the limit for XPath is ${formatBytes(LARGEST_XML)}.`,
    );
  }
  const outline = new XmlOutline(readWhole(job));
  const document = parseXml(outline.bytes.toString());
  const limit = new TimeLimit(LIMIT_SECONDS * 1000, `The XPath takes more than ${LIMIT_SECONDS} s on this body.`);
  const value = limit.run(() => evaluateXPath(document, job.path));
  const matches = Array.isArray(value) ? value : [String(value)];
  const pieceOf = piecesIn(document, outline);
  const xmlOrigins: XmlOrigin[] = [];
  function* batches(): Generator<Buffer> {
    let batch: Buffer[] = [];
    let offset = 0;
    let flushed = 0;
    for (const match of matches) {
      const { bytes, source } = pieceOf(match);
      if (source && xmlOrigins.length < MOST_ORIGINS) xmlOrigins.push({ offset, length: bytes.length, source });
      batch.push(bytes, LINE_END);
      offset += bytes.length + LINE_END.length;
      if (offset - flushed < BATCH_BYTES) continue;
      yield Buffer.concat(batch);
      batch = [];
      flushed = offset;
    }
    yield Buffer.concat(batch);
  }
  await pipeline(batches(), output);
  return { count: matches.length, isSingular: false, origins: [], xmlOrigins };
}

function piecesIn(document: Document, outline: XmlOutline): (match: Node | string) => Piece {
  const numbers = new Map<Node | null, number>();
  for (const node of nodesOf(document)) if (node.nodeType === node.ELEMENT_NODE) numbers.set(node, numbers.size);
  if (!outline.isWellFormed || numbers.size !== outline.count) {
    throw new MalformedDataError('The body is not valid XML: its tags do not match.');
  }
  const copyOf = (source: Span): Piece => ({ bytes: outline.bytes.subarray(source.start, source.end), source });
  return (match) => {
    if (typeof match === 'string') return { bytes: Buffer.from(escaped(match) || '""') };
    if (match === document) return copyOf({ start: 0, end: outline.bytes.length });
    const element = numbers.get(match);
    if (element !== undefined) return copyOf(outline.spanOf(element));
    const owner = numbers.get((match as Attr).ownerElement ?? match.parentNode);
    if (match.nodeType === match.ATTRIBUTE_NODE && owner !== undefined) {
      const attribute = outline.attributesOf(owner).find(({ name }) => name === match.nodeName);
      if (attribute) return copyOf({ start: attribute.start, end: attribute.end });
    }
    const bytes = Buffer.from(markupOf(match));
    if (owner === undefined) return { bytes };
    const { start } = outline.spanOf(owner);
    return { bytes, source: { start, end: start + 1 } };
  };
}

function markupOf(node: Node): string {
  const text = node.nodeValue ?? '';
  if (node.nodeType === node.COMMENT_NODE) return `<!--${text}-->`;
  return node.nodeType === node.PROCESSING_INSTRUCTION_NODE ? `<?${node.nodeName} ${text}?>` : escaped(text);
}

function escaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
