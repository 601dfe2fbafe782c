import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { cached } from '../../cached';
import { messageOf } from '../../errors';
import { Banner } from '../banners';
import { MessageText } from '../controls/message-text';
import { useHost } from '../host';
import { Recall } from './recall';

const MOST_LINES = 6;
/** For each request, also over a new connection. Never stored, since a message may hold a password. */
const recalls = new Map<string, Recall>();

/** Sends further messages on a WebSocket. A message that cannot be sent is put back. */
export function MessageBox({ isOpen }: { isOpen: boolean }): JSX.Element {
  const host = useHost();
  const [text, setText] = useState('');
  const [failure, setFailure] = useState<string>();
  const recall = cached(recalls, host.places.request, () => new Recall());
  // A message that waits for a variable must not be overtaken.
  const sending = useRef<Promise<unknown>>(Promise.resolve());
  const send = (): void => {
    if (text === '') return;
    setText('');
    setFailure(undefined);
    recall.add(text);
    sending.current = sending.current
      .then(() => host.ask('sendMessage', text))
      .catch((error) => {
        setFailure(messageOf(error) || undefined);
        setText((typedSince) => text + typedSince);
      });
  };
  const onKeyDown = (event: JSX.TargetedKeyboardEvent<HTMLTextAreaElement>): void => {
    if (event.shiftKey || event.isComposing) return;
    const { value, selectionStart, selectionEnd } = event.currentTarget;
    // Within a message of several lines the arrows move the cursor.
    const isEarlier = event.key === 'ArrowUp' && !value.slice(0, selectionStart).includes('\n');
    const isLater = event.key === 'ArrowDown' && !value.slice(selectionEnd).includes('\n');
    const recalled = isEarlier || isLater ? recall.step(isEarlier ? 'earlier' : 'later', value) : undefined;
    if (recalled !== undefined) setText(recalled);
    else if (event.key === 'Enter') send();
    else return;
    event.preventDefault();
  };
  return (
    <>
      {failure !== undefined && (
        <Banner icon="error" tone="error">
          <MessageText text={failure} />
        </Banner>
      )}
      <div class="message-box">
        <div class="input">
          <textarea
            aria-label="Message"
            title="Enter sends, Shift+Enter adds a line, and the up arrow recalls a message."
            placeholder={isOpen ? 'Message, with {{variables}} (↑ for history)' : 'The connection is closed.'}
            rows={Math.min(MOST_LINES, text.split('\n').length)}
            spellcheck={false}
            disabled={!isOpen}
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
            onKeyDown={onKeyDown}
          />
        </div>
        <button class="button" disabled={!isOpen || text === ''} onClick={send}>
          Send
        </button>
      </div>
    </>
  );
}
