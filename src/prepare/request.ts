import type { Header } from '../headers';

/** Bytes in memory, or a file that streams from disk each time the body is sent. */
export type BodyPart = { readonly bytes: Buffer } | { readonly file: string; readonly size: number };

export interface OutgoingBody {
  readonly parts: readonly BodyPart[];
  /** In bytes. */
  readonly length: number;
}

export type HttpVersion = '1.1' | '2' | '2-prior-knowledge';

/** A request with nothing left to resolve. */
export interface OutgoingRequest {
  readonly method: string;
  /**
   * Absolute and already encoded, with no fragment. Its path and query go out exactly as they stand, so they must
   * not pass through `URL`, which rewrites them. The path of `OPTIONS *` is `/*`.
   */
  readonly url: string;
  /** As the user wrote them, without Content-Length. The transport adds what the protocol needs. */
  readonly headers: readonly Header[];
  readonly body?: OutgoingBody;
  readonly version: HttpVersion;
  /** A Unix socket or named pipe to connect to in place of the URL's host. */
  readonly socketPath?: string;
}

/** One step of a WebSocket request's body. */
export type SocketStep = { readonly kind: 'send'; readonly data: string | Buffer } | { readonly kind: 'wait' };

/** Where `>>`, `>>!` or "Send and save to file" puts the body. */
export interface SaveTarget {
  /** Absolute. */
  readonly path: string;
  /** The path is a folder, and the response names the file. */
  readonly isFolder: boolean;
  readonly overwrite: boolean;
}

export function bodyOf(parts: readonly BodyPart[]): OutgoingBody {
  return { parts, length: parts.reduce((sum, part) => sum + ('bytes' in part ? part.bytes.length : part.size), 0) };
}
