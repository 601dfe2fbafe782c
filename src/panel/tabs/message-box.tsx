import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../errors';
import { Banner } from '../banners';
import { useHost } from '../host';

const MOST_LINES = 6;

/** Sends further messages on a WebSocket. A message that cannot be sent is put back. */
export function MessageBox({ isOpen }: { isOpen: boolean }): JSX.Element {
  const host = useHost();
  const [text, setText] = useState('');
  const [failure, setFailure] = useState<string>();
  const send = (): void => {
    if (text === '') return;
    setText('');
    setFailure(undefined);
    host.ask('sendMessage', text).catch((error) => {
      setFailure(messageOf(error));
      setText((typedSince) => text + typedSince);
    });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    send();
  };
  return (
    <>
      {failure !== undefined && (
        <Banner icon="error" tone="error">
          {failure}
        </Banner>
      )}
      <div class="message-box">
        <div class="input">
          <textarea
            aria-label="Message"
            placeholder={isOpen ? 'Message (Enter sends, Shift+Enter adds a line)' : 'The connection is closed.'}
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
