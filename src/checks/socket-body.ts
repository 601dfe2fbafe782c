import { SOCKET_LOG_TYPE, type SocketMessage } from '../body/response';
import type { TypedBody } from '../body/select';
import { Spool } from '../body/spool';
import { MalformedDataError } from '../query/errors';
import type { Condition, Verdict } from './verdict';

/** A field of the log with its value, or a quote as the log escapes it. */
const LOG_SYNTAX = /"(?:direction|kind|data)":(?:\\s[*?])?"[^"]|\\"/;
const LINE_FEED = 0x0a;

/** `isAnswer` marks what came after our own close, whose code the server only repeats. */
type Spelling = (message: SocketMessage & { isAnswer: boolean }, line: string) => string | undefined;

/**
 * Judges a body. Of a WebSocket, that is only what the server said, a message on each line: the log also holds our own
 * messages, times and the names of its fields, in which a search would find what never arrived.
 */
export async function judgeReceived(
  response: TypedBody,
  { operator, expected }: Condition,
  judge: (body: TypedBody) => Promise<Verdict>,
  signal: AbortSignal | undefined,
): Promise<Verdict> {
  if (response.contentType !== SOCKET_LOG_TYPE) return judge(response);
  const judgeAs = async (spell: Spelling): Promise<Verdict> => {
    const body = new Spool();
    try {
      for await (const text of received(response.body.chunks(signal), spell)) await body.write(Buffer.from(text));
      await body.end();
      return await judge({ body, contentType: 'text/plain; charset=utf-8' });
    } finally {
      body.release();
    }
  };
  const looksAnywhere = operator === 'contains' || operator === 'matches';
  const verdict = await judgeAs(({ kind, data }) => (kind === 'close' ? undefined : data));
  if (verdict.passed || !looksAnywhere) return verdict;
  // A search may also be for the server's reason to close, or be written for the lines of the log.
  const isForLog = LOG_SYNTAX.test(expected.text);
  const second = await judgeAs(({ kind, data, isAnswer }, line) =>
    isForLog ? line : kind === 'close' && isAnswer ? undefined : data,
  );
  return second.passed ? second : verdict;
}

async function* received(chunks: AsyncIterable<Buffer>, spell: Spelling): AsyncGenerator<string> {
  let hasSentClose = false;
  for await (const lines of linesOf(chunks)) {
    let text = '';
    for (const line of lines) {
      const message = messageIn(line);
      if (message.direction === 'sent' && message.kind === 'close') hasSentClose = true;
      const spelled =
        message.direction === 'received' ? spell({ ...message, isAnswer: hasSentClose }, line) : undefined;
      if (spelled !== undefined) text += `${spelled}\n`;
    }
    if (text !== '') yield text;
  }
}

async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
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

function messageIn(line: string): SocketMessage {
  try {
    const { time, direction, kind, data } = JSON.parse(line) as SocketMessage;
    return { time, direction, kind, data };
  } catch (cause) {
    throw new MalformedDataError('The body is not the log of a WebSocket.', { cause });
  }
}
