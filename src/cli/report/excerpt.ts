import { TextDecoder } from 'node:util';
import type { ReceivedResponse } from '../../body/response';
import { DECLARATION_BYTES, encodingOf } from '../../body/text';
import { kindOf, type BodyKind } from '../../view/body-kind';
import type { OutgoingBody } from '../../prepare/request';
import { formatBytes } from '../../units';
import type { Mask } from '../../prepare/mask';

/** The start of a body, which is all that a report reads of it. */
export interface Excerpt {
  readonly kind: BodyKind;
  readonly bytes: Buffer;
  /** Absent for binary data. */
  readonly text?: string;
  readonly isCut: boolean;
}

export async function excerptOf({ body, contentType }: ReceivedResponse, mostBytes: number): Promise<Excerpt> {
  return decode(await body.read(0, mostBytes), contentType, body.size > mostBytes);
}

/** Masked. A file or binary data in a request's body is named, not read. */
export function requestBodyText({ parts }: OutgoingBody, mostBytes: number, mask: Mask): string {
  let room = mostBytes;
  const texts = parts.map((part) => {
    if ('file' in part) return mask.text(`(${part.file}, ${formatBytes(part.size)})`);
    if (room <= 0) return '';
    const excerpt = decode(part.bytes.subarray(0, room), undefined, part.bytes.length > room);
    room -= part.bytes.length;
    const text = maskedText(excerpt, mask);
    return text === undefined ? `(binary, ${formatBytes(part.bytes.length)})` : text + (room < 0 ? '…' : '');
  });
  return texts.join('');
}

export function maskedText({ text, isCut }: Pick<Excerpt, 'text' | 'isCut'>, mask: Mask): string | undefined {
  return text === undefined ? undefined : isCut ? mask.start(text) : mask.text(text);
}

function decode(bytes: Buffer, contentType: string | undefined, isCut: boolean): Excerpt {
  const encoding = encodingOf(bytes, contentType);
  const kind = kindOf(contentType, bytes.subarray(0, DECLARATION_BYTES), encoding);
  if (kind === 'binary' || kind === 'image') return { kind, bytes, isCut };
  const decoder = new TextDecoder(encoding);
  return { kind, bytes, isCut, text: decoder.decode(bytes, { stream: true }) + (isCut ? '' : decoder.decode()) };
}
