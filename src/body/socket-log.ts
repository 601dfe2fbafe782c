import { MalformedDataError } from '../query/errors';
import type { SocketMessage } from './response';

const LINE_FEED = 0x0a;

/** The whole lines of a WebSocket's log, as many at a time as have arrived. */
export async function* logLinesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
  let open: Buffer[] = [];
  for await (const chunk of chunks) {
    const end = chunk.lastIndexOf(LINE_FEED);
    if (end >= 0) {
      yield Buffer.concat([...open, chunk.subarray(0, end)])
        .toString()
        .split('\n');
      open = [];
    }
    open.push(chunk.subarray(end + 1));
  }
}

export function messageIn(line: string): SocketMessage {
  try {
    const { time, direction, kind, data } = JSON.parse(line) as SocketMessage;
    return { time, direction, kind, data };
  } catch (cause) {
    throw new MalformedDataError('The body is not the log of a WebSocket.', { cause });
  }
}
