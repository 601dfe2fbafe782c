import { endedBeforeCount, LONG_STREAM_MS, stoppedAtCount, watchForStop } from '../transfer/stopping';
import { countOf, formatDuration } from '../units';
import type { Conversation } from './conversation';
import { ConversationError } from './errors';
import type { ConverseOptions } from './options';
import { runSteps } from './steps';

const QUIET_MS = 1000;
const LONGEST_LISTEN_MS = 5000;

/** Runs the steps, listens for as long as the options say, and closes unless the connection is to stay open. */
export async function holdConversation(
  talk: Conversation,
  options: ConverseOptions,
  patienceMs: number,
): Promise<void> {
  const { steps, stopAfter, keepOpen, onNote } = options;
  let areStepsDone = false;
  let isStopped = false;
  const endWatch = watchForStop(options, (when) => {
    if (!talk.isOpen) return;
    isStopped = true;
    if (!areStepsDone)
      return talk.fail(new ConversationError(`The WebSocket was stopped ${when}, with steps not done.`));
    onNote?.(`Stopped ${when}.`);
    talk.close();
  });
  try {
    await runSteps(talk, steps, patienceMs);
    areStepsDone = true;
    if (stopAfter) {
      const limit = stopAfter.events ?? Infinity;
      await listenForCount(talk, limit, options);
      if (talk.receivedCount >= limit) onNote?.(stoppedAtCount(limit, 'message'));
      else if (stopAfter.events && !isStopped && !talk.error)
        onNote?.(endedBeforeCount(talk.receivedCount, limit, 'message'));
    } else if (keepOpen) {
      return;
    } else if (!(await listenUntilQuiet(talk))) {
      onNote?.(`The server was still sending after ${formatDuration(LONGEST_LISTEN_MS)}, so the WebSocket was closed.`);
    }
    talk.close();
  } finally {
    endWatch();
  }
}

/** Listens for late answers. Resolves to false if it had to stop while messages were still coming. */
async function listenUntilQuiet(talk: Conversation): Promise<boolean> {
  const end = performance.now() + LONGEST_LISTEN_MS;
  while (talk.isOpen && (await talk.nextEvent(QUIET_MS))) if (performance.now() > end) return false;
  return true;
}

async function listenForCount(talk: Conversation, limit: number, options: ConverseOptions): Promise<void> {
  const { idleTimeoutMs, onLongStream, stopAfter } = options;
  const timer = onLongStream && !stopAfter?.ms ? setTimeout(onLongStream, LONG_STREAM_MS) : undefined;
  try {
    while (talk.isOpen && talk.receivedCount < limit) {
      if (await talk.nextEvent(idleTimeoutMs)) continue;
      throw new ConversationError(
        `Timed out: the server was silent for ${formatDuration(idleTimeoutMs)} after ${countOf(talk.receivedCount, 'message')}. If it needs longer, raise # @timeout.`,
      );
    }
    // Messages may still be on their way through a connection that is closing.
    if (talk.receivedCount < limit) await talk.closed;
  } finally {
    clearTimeout(timer);
  }
}
