import { isUtf8 } from 'node:buffer';
import type { SentRequest, SentRequests } from '../../panel/messages';
import type { BodyPart } from '../../prepare/request';
import { formatBytes } from '../../units';
import type { ExchangeState } from './exchange-state';

const PREVIEW_CHARACTERS = 100_000;
const MASKED_BYTES = 1_000_000;

/** The content of the Request tab. */
export function sentRequestsOf({ attempt, request, response }: ExchangeState, revealsSecrets: boolean): SentRequests {
  let hasSecrets = false;
  const mask = (text: string): string => {
    const masked = attempt.secrets.mask(text);
    hasSecrets ||= masked !== text;
    return revealsSecrets ? text : masked;
  };
  const prepared = request ? [{ ...request, bodyLength: request.body?.length ?? 0, version: '' }] : [];
  const sent = response?.hops.map((hop) => ({ ...hop.sent, version: ` HTTP/${hop.httpVersion}` })) ?? prepared;
  const parts = request?.body?.parts;
  const requests = sent.map(({ method, url, version, headers, bodyLength }, index): SentRequest => {
    const remark = [{ text: `${formatBytes(bodyLength)} of body${index > 0 ? ', as above' : ''}`, isRemark: true }];
    return {
      line: `${method} ${mask(url)}${version}`,
      headers: headers.map(({ name, value }) => ({ name: mask(name), value: mask(value) })),
      body: bodyLength === 0 ? [] : parts && index === 0 ? previewOf(parts, mask) : remark,
    };
  });
  return { requests, hasSecrets };
}

function previewOf(parts: readonly BodyPart[], mask: (text: string) => string): SentRequest['body'] {
  const pieces: { text: string; isRemark: boolean }[] = [];
  const remark = (text: string): void => void pieces.push({ text: `‹${text}›`, isRemark: true });
  let room = PREVIEW_CHARACTERS;
  for (const part of parts) {
    if ('file' in part) remark(`${formatBytes(part.size)} from ${mask(part.file)}`);
    else if (!isUtf8(part.bytes)) remark(`${formatBytes(part.bytes.length)} that are not UTF-8 text`);
    else {
      // Far more is masked than is shown, so that the cut cannot leave half of a secret.
      const text = mask(part.bytes.toString('utf8', 0, MASKED_BYTES));
      pieces.push({ text: text.slice(0, room), isRemark: false });
      room -= text.length;
    }
    if (room >= 0) continue;
    remark('the rest was sent, but is not shown');
    break;
  }
  return pieces;
}
