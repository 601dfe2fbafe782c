import { TextDecoder } from 'node:util';
import { createParser } from 'eventsource-parser';
import { SOCKET_LOG_TYPE, type SocketMessage } from '../../../body/response';
import { DECLARATION_BYTES, decodeText, encodingOf } from '../../../body/text';
import { isJsonType, isNdjsonType, isXmlType, mediaTypeOf } from '../../../headers';
import { formatBytes } from '../../../units';
import { ScriptError } from '../errors';
import type { Ask, ResponseHead } from '../messages';

export type BodyKind = 'json' | 'xml' | 'html' | 'stream' | 'text';

const LARGEST_BODY = 32_000_000;
const PIECE_BYTES = 256 * 1024;

/** Fetches the response's body from the main thread when a script asks for it. */
export class BodyReader {
  private readonly mediaType: string;
  private readonly streams: Iterator<string[], undefined>[] = [];

  constructor(
    private readonly head: ResponseHead | undefined,
    private readonly ask: Ask,
    /** An assertion does not see what we sent on a WebSocket. */
    private readonly isForAssertion: boolean,
  ) {
    this.mediaType = mediaTypeOf(head?.contentType);
  }

  get kind(): BodyKind {
    if (this.mediaType === 'text/event-stream' || isNdjsonType(this.mediaType)) return 'stream';
    if (isJsonType(this.mediaType)) return 'json';
    if (isXmlType(this.mediaType)) return 'xml';
    return this.mediaType === 'text/html' ? 'html' : 'text';
  }

  text(): string {
    const size = this.head?.size ?? 0;
    if (size > LARGEST_BODY) {
      const sizes = `${formatBytes(size)}, and a script can read ${formatBytes(LARGEST_BODY)} at most`;
      throw new ScriptError(`The body has ${sizes}. "??" lines and {{name.response.body.…}} work at any size.`);
    }
    if (this.isForAssertion && this.mediaType === SOCKET_LOG_TYPE) return [...this.lines()].flat().join('\n');
    return decodeText(this.read(0, size), this.head?.contentType);
  }

  /** Starts a pass over a stream, and gives the number by which `nextOfStream` knows it. */
  openStream(unit: 'line' | 'message'): number {
    const isEvents = unit === 'message' && this.mediaType === 'text/event-stream';
    return this.streams.push(isEvents ? this.events() : this.lines()) - 1;
  }

  /** Some more lines or messages; `undefined` at the end. */
  nextOfStream(stream: number): string[] | undefined {
    return this.streams[stream]?.next().value;
  }

  private *events(): Generator<string[], undefined> {
    const events: string[] = [];
    const parser = createParser({ onEvent: ({ data }) => events.push(data) });
    for (const piece of this.pieces()) {
      parser.feed(piece);
      yield events.splice(0);
    }
  }

  private *lines(): Generator<string[], undefined> {
    let rest = '';
    for (const piece of this.pieces()) {
      const [first = '', ...others] = piece.split(/[\r\n]/);
      const lines = [rest + first, ...others];
      rest = lines.pop() ?? '';
      if (rest.length > LARGEST_BODY) throw new ScriptError(`A line has more than ${formatBytes(LARGEST_BODY)}.`);
      yield this.contentOf(lines);
    }
    yield this.contentOf([rest]);
  }

  private contentOf(lines: string[]): string[] {
    const filled = lines.filter((line) => line !== '');
    if (this.mediaType !== SOCKET_LOG_TYPE) return filled;
    const messages = filled.map((line) => JSON.parse(line) as SocketMessage);
    return messages
      .filter(({ direction, kind }) => direction === 'received' && kind !== 'close')
      .map(({ data }) => data);
  }

  private *pieces(): Generator<string> {
    const decoder = new TextDecoder(encodingOf(this.read(0, DECLARATION_BYTES), this.head?.contentType));
    for (let start = 0; start < (this.head?.size ?? 0); start += PIECE_BYTES) {
      yield decoder.decode(this.read(start, start + PIECE_BYTES), { stream: true });
    }
  }

  private read(start: number, end: number): Buffer {
    const bytes = this.ask('read', start, end);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }
}
