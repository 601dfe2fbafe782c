import type { ReceivedBody, ReceivedResponse } from '../../body/response';
import { DECLARATION_BYTES, decodeText } from '../../body/text';
import { mediaTypeOf } from '../../headers';
import type { BodyContent, BodyPiece } from '../../panel/body-state';
import { formatBytes } from '../../units';
import { arrivalOf } from '../../view/arrival';
import type { BodyTraits } from '../../view/readable-body';
import { signatureOf } from '../../view/signatures';

/** An image or a page goes to the webview in one piece. */
const LARGEST_IMAGE = 20_000_000;
const LARGEST_PAGE = 5_000_000;
const PIECE_BYTES = 2 * 1024 * 1024;

export const EMPTY: BodyContent = { type: 'message', text: 'The response has no body.' };

export async function previewOf(
  response: ReceivedResponse,
  { kind, encoding }: BodyTraits,
  signal: AbortSignal,
): Promise<BodyContent> {
  const { body, contentType } = response;
  if (body.size === 0) return EMPTY;
  if (kind === 'pdf') {
    const { editorFileName } = await import('./editor-file-name');
    return { type: 'document', name: editorFileName(response, kind, await body.read(0, DECLARATION_BYTES)) };
  }
  if (kind === 'audio' || kind === 'video') {
    const declared = mediaTypeOf(contentType);
    const signed = declared.startsWith(`${kind}/`) ? undefined : signatureOf(await body.read(0, DECLARATION_BYTES));
    return { type: 'media', kind, mediaType: signed?.mediaType ?? declared };
  }
  const limit = kind === 'html' ? LARGEST_PAGE : LARGEST_IMAGE;
  await arrivalOf(body, limit + 1, signal);
  if (body.size > limit) return { type: 'message', text: `A body over ${formatBytes(limit)} is not previewed.` };
  const bytes = await body.read(0, body.size);
  if (kind !== 'html') return { type: 'image', bytes: new Uint8Array(bytes), mediaType: mediaTypeOf(contentType) };
  return { type: 'page', html: decodeText(bytes, `text/html; charset=${encoding}`) };
}

/** Waits until there is something after `start`, or never will be. */
export async function pieceOf(body: ReceivedBody, start: number, signal: AbortSignal): Promise<BodyPiece> {
  await arrivalOf(body, start + 1, signal);
  const bytes = new Uint8Array(await body.read(start, start + PIECE_BYTES));
  return { bytes, isLast: body.state !== 'arriving' && start + bytes.length >= body.size };
}
