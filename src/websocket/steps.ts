import type { SocketStep } from '../prepare/request';
import { countOf, formatDuration } from '../units';
import type { Conversation } from './conversation';
import { ConversationError } from './errors';

/** A message gets the usual patience, and the time that it would take at this rate. */
const SLOWEST_BYTES_PER_MS = 100;

/** Each wait takes one message, even one that came before the wait was reached. `patienceMs` 0 is no limit. */
export async function runSteps(talk: Conversation, steps: readonly SocketStep[], patienceMs: number): Promise<void> {
  let waits = 0;
  for (const [index, step] of steps.entries()) {
    const isDone =
      step.kind === 'send' ? await send(talk, step.data, patienceMs) : await waitFor(talk, ++waits, patienceMs);
    if (isDone) continue;
    await talk.closed;
    if (talk.serverFarewell === undefined) return;
    const farewell = talk.serverFarewell && ` (${talk.serverFarewell})`;
    const missed = step.kind === 'send' ? 'before a message was sent' : 'during a wait-for-server';
    const left = countOf(steps.length - index, 'step');
    throw new ConversationError(`The server closed the WebSocket${farewell} ${missed}, with ${left} not done.`);
  }
}

async function send(talk: Conversation, data: string | Buffer, patienceMs: number): Promise<boolean> {
  if (!talk.isOpen) return false;
  const stall = (): void => talk.fail(new ConversationError('The server stopped reading from the WebSocket.'));
  const timer = patienceMs > 0 ? setTimeout(stall, patienceMs + data.length / SLOWEST_BYTES_PER_MS) : undefined;
  try {
    await talk.send(data);
    return true;
  } catch {
    // The connection is closing, which tells the cause better.
    return false;
  } finally {
    clearTimeout(timer);
  }
}

async function waitFor(talk: Conversation, count: number, patienceMs: number): Promise<boolean> {
  while (talk.receivedCount < count && talk.isOpen) {
    if (await talk.nextEvent(patienceMs)) continue;
    throw new ConversationError(
      `No message came within ${formatDuration(patienceMs)} for wait-for-server number ${count}. Use # @timeout to wait longer.`,
    );
  }
  // Messages may still be on their way through a connection that is closing.
  if (talk.receivedCount < count) await talk.closed;
  return talk.receivedCount >= count;
}
