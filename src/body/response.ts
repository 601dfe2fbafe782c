import type { Header } from '../headers';
import type { Hop, StatusAndHeaders } from '../transport/exchange';

/** A WebSocket conversation is a body of this type: one `SocketMessage` as JSON on each line. */
export const SOCKET_LOG_TYPE = 'application/vnd.reqline.websocket+x-ndjson';

export interface SocketMessage {
  /** Milliseconds since the epoch. */
  readonly time: number;
  readonly direction: 'sent' | 'received';
  /** The `data` of a binary message is base64; that of a close is its code and reason. */
  readonly kind: 'text' | 'binary' | 'close';
  readonly data: string;
}

/** The way back to a server whose connection is still open. */
export interface Channel {
  send(text: string): Promise<void>;
  close(): void;
}

/** A body's bytes after content decoding: in memory while few, else in a file. It can be read while it arrives. */
export interface ReceivedBody {
  /** The bytes that can be read so far. */
  readonly size: number;
  /** `partial` is a body that ended early, by a fault or a cancel. */
  readonly state: 'arriving' | 'whole' | 'partial';
  /** The bytes from `start` up to, not including, `end`; fewer at the end of the body. */
  read(start: number, end: number): Promise<Buffer>;
  /** All bytes in order; follows the body while it arrives. Each chunk is the reader's to keep. */
  chunks(signal?: AbortSignal): AsyncIterable<Buffer>;
  /** The path of a file that holds the first `size` bytes, now and as the body grows, while the body is held. */
  toFile(): Promise<string>;
  /** Set if the file of `toFile` is the user's own. Its bytes are the body's only while `stampOf` gives this for it. */
  readonly stamp?: string;
  /** When the byte at this offset arrived, in milliseconds since the epoch. Known for event streams and NDJSON. */
  arrivalTime(offset: number): number | undefined;
  /** Calls the listener when `size` or `state` changes. Returns the function that stops it. */
  onChange(listener: () => void): () => void;
  /** Keeps the bytes until the returned function is called. The last release deletes a temporary file. */
  hold(): () => void;
}

export interface SavedFile {
  readonly path: string;
  readonly size: number;
  readonly sha256: string;
}

/** Status and headers are those of the last hop. */
export interface ReceivedResponse extends StatusAndHeaders {
  readonly url: string;
  readonly httpVersion: string;
  /** Every exchange in order: redirects, challenges, retries, then the final one. Never empty. */
  readonly hops: readonly Hop[];
  readonly body: ReceivedBody;
  /** These three are final once the body has ended. `transferredBytes` counts the body before content decoding. */
  readonly trailers: readonly Header[];
  readonly transferredBytes: number;
  readonly saved?: SavedFile;
  /** The saved file's `mtimeMs` as it was written, which tells it from a later file of its name. */
  readonly savedMtimeMs?: number;
  /** Present for a WebSocket, whose body has the type `SOCKET_LOG_TYPE` whatever the headers say. */
  readonly channel?: Channel;
  /** The body's Content-Type. */
  readonly contentType: string | undefined;
}
