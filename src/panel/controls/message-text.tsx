import type { JSX } from 'preact';
import { splitAtCode } from '../../message-code';

/** One of Reqline's messages, with the syntax in it drawn as code. */
export function MessageText({ text }: { text: string }): JSX.Element {
  return (
    <>
      {splitAtCode(text).map((piece, index) =>
        index % 2 === 0 ? (
          piece
        ) : (
          <code key={index} class="syntax">
            {piece}
          </code>
        ),
      )}
    </>
  );
}
