import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { lookup } from 'mime-types';
import type { CurlData, CurlField, Token } from '../../syntax/tree';
import { bodyOf, type BodyPart, type OutgoingBody } from '../request';
import { textOf } from '../variables/pieces';
import { textPart, type BodyContext } from './body';
import { findIncluded } from './include';
import { withDataEscaped } from './json';
import { expandLines } from './lines';

/** curl's `--data` family: each piece exactly as given, with no form layout and no comments. */
export async function curlDataBody(
  data: readonly CurlData[],
  separator: string,
  isJson: boolean,
  context: BodyContext,
): Promise<OutgoingBody> {
  const parts: BodyPart[] = [];
  for (const [index, item] of data.entries())
    parts.push(textPart((index > 0 ? separator : '') + item.prefix), await dataPart(item, isJson, context));
  return bodyOf(parts);
}

async function dataPart(
  { content, isFile, treatment }: CurlData,
  isJson: boolean,
  { scope, substitutes }: BodyContext,
): Promise<BodyPart> {
  let bytes: Buffer;
  if (isFile) {
    const found = await findIncluded(content, scope);
    if (treatment === 'raw') return found;
    bytes = await scope.context.shared.access.readBytes(found.file);
  } else {
    bytes = Buffer.from((isJson ? withDataEscaped : textOf)(await expandLines([content], '', scope, substitutes)));
  }
  if (treatment === 'raw') return { bytes };
  if (treatment === 'strip-line-ends')
    return { bytes: Buffer.from(bytes.filter((byte) => byte !== 10 && byte !== 13)) };
  const escape = (character: string): string =>
    character === ' ' ? '+' : `%${character.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`;
  return textPart(bytes.toString('latin1').replace(/[^\w.~-]/g, escape));
}

/** curl's `-F`. */
export async function curlFormBody(
  fields: readonly CurlField[],
  context: BodyContext,
): Promise<{ body: OutgoingBody; boundary: string }> {
  const { scope, substitutes } = context;
  const text = async (token: Token): Promise<string> => (substitutes ? scope.text(token) : token.text);
  const boundary = `------------------------${randomBytes(12).toString('hex')}`;
  const parts: BodyPart[] = [];
  for (const field of fields) {
    const found = field.source === 'text' ? undefined : await findIncluded(field.content, scope);
    const upload = field.source === 'upload' ? found?.file : undefined;
    const fileName = field.fileName ?? (upload && path.basename(upload));
    const type = field.contentType ?? (upload && (lookup(upload) || 'application/octet-stream'));
    const disposition = `form-data; name=${quoted(await text(field.name))}${fileName === undefined ? '' : `; filename=${quoted(fileName)}`}`;
    const head = `--${boundary}\r\nContent-Disposition: ${disposition}\r\n${type ? `Content-Type: ${type}\r\n` : ''}\r\n`;
    parts.push(textPart(head), found ?? textPart(await text(field.content)), textPart('\r\n'));
  }
  return { body: bodyOf([...parts, textPart(`--${boundary}--\r\n`)]), boundary };
}

function quoted(name: string): string {
  return `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
}
