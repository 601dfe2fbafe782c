import type { ReceivedResponse } from '../../body/response';
import { utf8Chunks } from '../../body/text';
import { streamKindOf } from '../../body/stream-kind';
import { socketTranscript } from '../../view/socket-transcript';
import { printable } from '../../printable';
import type { Mask } from '../../prepare/mask';

/** A stream's text as it arrives: masked, harmless to a terminal, indented, and ending with a line feed. */
export async function* liveText(response: ReceivedResponse, mask: Mask, indent: string): AsyncGenerator<string> {
  let isInsideLine = false;
  let endedInReturn = false;
  for await (const piece of mask.pieces(decoded(response))) {
    // An event stream may end its lines in any way, and a CRLF may be split between two pieces.
    const text = (endedInReturn ? piece.replace(/^\n/, '') : piece).replace(/\r\n?/g, '\n');
    endedInReturn = piece.endsWith('\r');
    if (text === '') continue;
    const start = isInsideLine || text.startsWith('\n') ? '' : indent;
    yield start + printable(text).replace(/\n(?=[^\n])/g, `\n${indent}`);
    isInsideLine = !text.endsWith('\n');
  }
  if (isInsideLine) yield '\n';
}

async function* decoded({ body, contentType }: ReceivedResponse): AsyncGenerator<string> {
  const transcript = streamKindOf(contentType) === 'socket' ? socketTranscript(body) : undefined;
  try {
    for await (const chunk of utf8Chunks((transcript?.body ?? body).chunks(), contentType)) yield chunk.toString();
  } finally {
    transcript?.dispose();
  }
}
