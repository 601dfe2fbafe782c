import { formatBytes } from '../units';
import type { ReceivedBody, SocketMessage } from '../body/response';
import { LINE_FEED } from './ascii';
import { formatClockTime } from './clock-time';
import { deriveBody, type DerivedBody } from './derived-body';

const BINARY_PREVIEW_BYTES = 64;

/** A WebSocket conversation as text: for each message its time, an arrow and its data. */
export function socketTranscript(log: ReceivedBody): DerivedBody {
  return deriveBody(log, async function* (signal) {
    let unfinished: Buffer[] = [];
    for await (const chunk of log.chunks(signal)) {
      const end = chunk.lastIndexOf(LINE_FEED) + 1;
      if (end > 0) {
        const lines = Buffer.concat([...unfinished, chunk.subarray(0, end - 1)]).toString();
        yield Buffer.from(lines.split('\n').map(entryFor).join(''));
        unfinished = [];
      }
      unfinished.push(chunk.subarray(end));
    }
  });
}

function entryFor(line: string): string {
  try {
    const message = JSON.parse(line) as SocketMessage;
    const prefix = `${formatClockTime(message.time)} ${message.direction === 'sent' ? '↑' : '↓'} `;
    // Further lines are indented, so that no message can pass for several.
    return `${prefix}${describe(message).replace(/\r\n?|\n/g, `\n${' '.repeat(prefix.length)}`)}\n`;
  } catch {
    // Any server can claim the log's media type.
    return `${line}\n`;
  }
}

function describe({ kind, data }: SocketMessage): string {
  if (kind === 'text') return data;
  if (kind === 'close') return `(closed) ${data}`;
  const bytes = Buffer.from(data, 'base64');
  const hex = bytes.toString('hex', 0, BINARY_PREVIEW_BYTES).replace(/..(?!$)/g, '$& ');
  return `(binary, ${formatBytes(bytes.length)}) ${hex}${bytes.length > BINARY_PREVIEW_BYTES ? ' …' : ''}`;
}
