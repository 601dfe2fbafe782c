import { SOCKET_LOG_TYPE, type SocketMessage } from '../body/response';
import type { TypedBody } from '../body/select';
import { logLinesOf, messageIn } from '../body/socket-log';
import { Spool } from '../body/spool';
import type { Condition, Verdict } from './verdict';

/** A field of the log with its value, or a quote as the log escapes it. */
const LOG_SYNTAX = /"(?:direction|kind|data)":(?:\\s[*?])?"[^"]|\\"/;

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
  for await (const lines of logLinesOf(chunks)) {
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
