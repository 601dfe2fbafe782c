import { isUtf8 } from 'node:buffer';
import { type Authorization, parseAuthorization } from '../../auth/authorization';
import { authorize } from '../../auth/authorize';
import { type Header, headerValue } from '../../headers';
import type { BodyPart, OutgoingRequest } from '../../prepare/request';
import type { Preview } from '../../run/preview';
import { formatBytes } from '../../units';
import { NotCopyableError } from '../errors';
import { looksSecret } from '../write/vault';

const MAX_INLINE_BYTES = 5_000_000;

export interface Copy {
  readonly text: string;
  readonly holdsSecrets: boolean;
  /** Where the copy does not do what Reqline does. */
  readonly warnings: readonly string[];
}

/** What curl and the code snippets both start from. */
export interface CopyableRequest {
  /** With Basic credentials encoded, and with no header for Digest or AWS. */
  readonly request: OutgoingRequest;
  /** With neighbouring bytes joined. */
  readonly parts: readonly BodyPart[];
  readonly authorization: Authorization;
  /** Gives the request's headers with an AWS signature, if it has one. */
  readonly signedHeaders: () => Promise<readonly Header[]>;
  readonly holdsSecrets: boolean;
  readonly warnings: readonly string[];
}

export async function copyable({ request: written, secrets }: Preview, signal: AbortSignal): Promise<CopyableRequest> {
  if (/^wss?:/.test(written.url)) throw new NotCopyableError('A WebSocket request cannot be copied as curl or code.');
  const parts = joinedParts(written.body?.parts ?? []);
  const inline = parts.flatMap((part) => ('bytes' in part ? part.bytes : []));
  if (inline.reduce((sum, bytes) => sum + bytes.length, 0) > MAX_INLINE_BYTES) {
    throw new NotCopyableError(
      `The body has over ${formatBytes(MAX_INLINE_BYTES)} of text. Send it with \`< file\` to copy the request.`,
    );
  }
  const { request, authenticator } = await authorize(written, secrets);
  const texts = [written.url, ...written.headers.map(({ value }) => value), ...inline.map(String)];
  const named = [...written.headers, ...texts.flatMap(namedValuesIn)];
  const open = texts.map((text) => /\{\{[\w$][^{}\n]{0,100}\}\}/.exec(text)?.[0]).find(Boolean);
  return {
    warnings: open
      ? [`It holds ${secrets.mask(open)} as text. If a response or a script supplies that, send the request first.`]
      : [],
    request,
    parts,
    authorization: parseAuthorization(headerValue(written.headers, 'authorization') ?? ''),
    signedHeaders: async () => (await authenticator?.sign?.(request, signal)) ?? request.headers,
    holdsSecrets:
      request.url !== written.url ||
      texts.some((text) => secrets.isIn(text)) ||
      named.some(({ name, value }) => looksSecret(name, [value])),
  };
}

/** The part's text, if it is text that can be typed. */
export function textOfPart(part: BodyPart | undefined): string | undefined {
  return part && 'bytes' in part && isUtf8(part.bytes) && !part.bytes.includes(0) ? part.bytes.toString() : undefined;
}

/** Query and form fields, and JSON members. */
function namedValuesIn(text: string): Header[] {
  const matches = text.matchAll(/(?:^|[?&"])([\w-]{1,60})(?:=|" ?: ?")([^&"\s]{1,200})/g);
  return [...matches].map(([, name = '', value = '']) => ({ name, value }));
}

function joinedParts(parts: readonly BodyPart[]): BodyPart[] {
  const runs: (Buffer[] | BodyPart)[] = [];
  for (const part of parts) {
    const last = runs.at(-1);
    if ('file' in part) runs.push(part);
    else if (Array.isArray(last)) last.push(part.bytes);
    else if (part.bytes.length > 0) runs.push([part.bytes]);
  }
  return runs.map((run) => (Array.isArray(run) ? { bytes: Buffer.concat(run) } : run));
}
