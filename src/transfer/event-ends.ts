// Finds where the events of a stream end, in bytes, however they are split into chunks.
import { isNdjsonType, mediaTypeOf } from '../headers';

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const COLON = 0x3a;
const SPACE = 0x20;
const DATA = Buffer.from('data');
const BYTE_ORDER_MARK = Buffer.from('\ufeff');

export interface EventEnds {
  /** The events that have ended so far. */
  readonly count: number;
  /** The same, if the stream ends here. */
  readonly countAtEnd: number;
  /**
   * Reads the next chunk, but not past the end of event number `limit`. Returns the last offset in it at which no event
   * is under way, or 0.
   */
  scan(chunk: Buffer, limit: number): number;
}

/** `undefined` for a type that has no events. */
export function eventEndsFor(contentType: string | undefined): EventEnds | undefined {
  const mediaType = mediaTypeOf(contentType);
  if (mediaType === 'text/event-stream') return new ServerSentEnds();
  return isNdjsonType(mediaType) ? new LineEnds() : undefined;
}

/** Each line that is not blank is an event. */
class LineEnds implements EventEnds {
  count = 0;
  private isBlank = true;

  /** The last line needs no line feed. */
  get countAtEnd(): number {
    return this.count + (this.isBlank ? 0 : 1);
  }

  scan(chunk: Buffer, limit: number): number {
    let end = 0;
    while (this.count < limit) {
      const found = chunk.indexOf(LINE_FEED, end);
      this.isBlank &&= chunk.subarray(end, found < 0 ? undefined : found).every((byte) => byte <= SPACE);
      if (found < 0) break;
      if (!this.isBlank) this.count++;
      this.isBlank = true;
      end = found + 1;
    }
    return end;
  }
}

/** As in a browser, an event is a block of lines with a `data` field, which an empty line ends. */
class ServerSentEnds implements EventEnds {
  count = 0;
  private markBytes = 0;
  /** The bytes of the current line so far, and what they show it to be. */
  private column = 0;
  private line: 'open' | 'data' | 'comment' | 'other' = 'open';
  private block: 'empty' | 'fields' | 'event' = 'empty';
  private followsReturn = false;
  private usesCrLf = false;
  /** The return of an event's last CRLF has come, and the event ends with the line feed. */
  private isEnding = false;

  get countAtEnd(): number {
    return this.count + (this.isEnding ? 1 : 0);
  }

  scan(chunk: Buffer, limit: number): number {
    let end = 0;
    for (let at = 0; at < chunk.length && this.count < limit; at++) {
      const byte = chunk[at] as number;
      if (this.isEnding) {
        this.isEnding = false;
        end = at;
        if (++this.count === limit) return byte === LINE_FEED ? at + 1 : at;
      }
      if (byte === BYTE_ORDER_MARK[this.markBytes]) {
        this.markBytes++;
        continue;
      }
      this.markBytes = BYTE_ORDER_MARK.length;
      if (byte === LINE_FEED && this.followsReturn) this.usesCrLf = true;
      else if (byte === LINE_FEED || byte === RETURN) this.endLine(byte);
      else this.extendLine(byte);
      this.followsReturn = byte === RETURN;
      if (this.column === 0 && this.block === 'empty' && !this.isEnding) end = at + 1;
    }
    return end;
  }

  private extendLine(byte: number): void {
    const column = this.column++;
    if (this.line !== 'open' || byte === DATA[column]) return;
    if (byte === COLON && column === 0) this.line = 'comment';
    else this.line = byte === COLON && column === DATA.length ? 'data' : 'other';
  }

  private endLine(byte: number): void {
    const { line, column } = this;
    if (column === 0) {
      this.isEnding = this.block === 'event' && byte === RETURN && this.usesCrLf;
      if (this.block === 'event' && !this.isEnding) this.count++;
      this.block = 'empty';
    } else if (line === 'data' || (line === 'open' && column === DATA.length)) {
      this.block = 'event';
    } else if (line !== 'comment' && this.block === 'empty') {
      this.block = 'fields';
    }
    this.column = 0;
    this.line = 'open';
    this.usesCrLf = false;
  }
}
