import type { NamedResponse } from '../body/file-name';
import type { ReceivedBody } from '../body/response';
import { DECLARATION_BYTES, encodingOf } from '../body/text';
import { kindOf, kindOfName, type BodyKind } from './body-kind';
import { asUtf8, type DerivedBody } from './derived-body';
import { socketTranscript } from './socket-transcript';

export interface BodyTraits {
  readonly kind: BodyKind;
  readonly encoding: string;
}

/** Judges by the bytes that have arrived so far. */
export async function traitsOf(
  body: ReceivedBody,
  contentType: string | undefined,
  chosenEncoding?: string,
): Promise<BodyTraits> {
  const head = await body.read(0, DECLARATION_BYTES);
  const encoding = chosenEncoding ?? encodingOf(head, contentType);
  return { kind: kindOf(contentType, head, encoding), encoding };
}

/** Also goes by the name, for files such as `openapi.yaml` that are served as plain text. */
export async function traitsOfResponse(
  response: NamedResponse & { readonly body: ReceivedBody },
  chosenEncoding?: string,
): Promise<BodyTraits> {
  const traits = await traitsOf(response.body, response.contentType, chosenEncoding);
  if (traits.kind !== 'text') return traits;
  const { suggestFileName } = await import('../body/file-name');
  return { ...traits, kind: kindOfName(suggestFileName(response)) };
}

/** The body as the UTF-8 text that a person would read; `undefined` where it already is that. */
export function readableCopy(body: ReceivedBody, { kind, encoding }: BodyTraits): DerivedBody | undefined {
  if (kind === 'socket') return socketTranscript(body);
  return encoding === 'utf-8' ? undefined : asUtf8(body, encoding);
}
