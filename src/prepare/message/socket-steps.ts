import { isUtf8 } from 'node:buffer';
import { formatOfFirstLine } from '../../syntax/body-format';
import { isCommentText } from '../../syntax/source-line';
import type { BodyNode } from '../../syntax/tree';
import type { SocketStep } from '../request';
import { bodyParts } from './body';
import type { BodyContext } from './body-context';

const SEPARATOR = /^===\s*(wait-for-server)?\s*(?:(?:\/\/|#).*)?$/;

/** The messages of a WebSocket request, which `===` lines divide. */
export async function socketSteps(body: BodyNode | undefined, context: BodyContext): Promise<SocketStep[]> {
  const steps: SocketStep[] = [];
  let message: BodyNode['lines'][number][] = [];
  const endMessage = async (): Promise<void> => {
    const data = await messageData(message, context);
    if (data !== undefined) steps.push({ kind: 'send', data });
    message = [];
  };
  for (const line of body?.lines ?? []) {
    const separator = line.kind === 'line' ? SEPARATOR.exec(line.text.trim()) : null;
    if (separator) await endMessage();
    else message.push(line);
    if (separator?.[1]) steps.push({ kind: 'wait' });
  }
  await endMessage();
  return steps;
}

async function messageData(lines: BodyNode['lines'], context: BodyContext): Promise<string | Buffer | undefined> {
  const texts = lines.map((line) => (line.kind === 'line' ? line.text.trim() : '<'));
  const isContent = (text: string): boolean => text !== '' && !isCommentText(text);
  const first = texts.findIndex(isContent);
  if (first < 0) return undefined;
  const isJson = formatOfFirstLine(texts[first] ?? '') === 'json';
  const last = texts.findLastIndex(isContent);
  const content = lines.filter(
    (_, index) => index >= first && index <= last && !(isJson && isCommentText(texts[index] ?? '')),
  );
  const buffers: Buffer[] = [];
  for (const part of await bodyParts(content, { ...context, format: isJson ? 'json' : 'text', isGuessed: true })) {
    buffers.push('bytes' in part ? part.bytes : await context.scope.context.shared.access.readBytes(part.file));
  }
  const bytes = Buffer.concat(buffers);
  return isUtf8(bytes) ? bytes.toString() : bytes;
}
