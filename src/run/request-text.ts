import { isUtf8 } from 'node:buffer';
import type { PreparedMessage } from '../prepare/message/message';
import type { BodyPart, SocketStep } from '../prepare/request';
import { formatBytes } from '../units';

/** A resolved request written out in the form of a request file. A file in the body stands as its `<` line. */
export function requestText({ request, steps }: Pick<PreparedMessage, 'request' | 'steps'>): string {
  const { method, url, headers, body } = request;
  const head = [`${steps ? 'WEBSOCKET' : method} ${url}`, ...headers.map(({ name, value }) => `${name}: ${value}`)];
  const content = steps ? steps.map(stepText).join('\n') : (body?.parts ?? []).map(partText).join('');
  return `${head.join('\n')}\n${content === '' ? '' : `\n${content}\n`}`;
}

function partText(part: BodyPart): string {
  if ('file' in part) return `< ${part.file}`;
  return isUtf8(part.bytes) ? part.bytes.toString() : `(${formatBytes(part.bytes.length)} of binary data)`;
}

function stepText(step: SocketStep): string {
  return step.kind === 'wait' ? '=== wait-for-server' : `===\n${partText({ bytes: Buffer.from(step.data) })}`;
}
