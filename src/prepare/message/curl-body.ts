import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { lookup } from 'mime-types';
import { mediaTypeOf } from '../../headers';
import { formatOfMediaType } from '../../syntax/body-format';
import type { CurlData, CurlField, Token } from '../../syntax/tree';
import { placeInBody } from '../placement/body';
import { placeInPartHeader } from '../placement/multipart';
import { bodyOf, type BodyPart, type OutgoingBody } from '../request';
import { textPart, type BodyContext, type FormattedContext } from './body-context';
import { findIncluded } from './include';
import { expandLines } from './lines';

/** curl's `--data` family: each piece exactly as given, with no form layout and no comments. */
export async function curlDataBody(
  data: readonly CurlData[],
  separator: string,
  context: FormattedContext,
): Promise<OutgoingBody> {
  const parts: BodyPart[] = [];
  for (const [index, item] of data.entries())
    parts.push(
      textPart((index > 0 ? separator : '') + (await textIn(item.prefix, item.content, context))),
      await dataPart(item, context),
    );
  return bodyOf(parts);
}

async function dataPart({ content, isFile, treatment }: CurlData, context: FormattedContext): Promise<BodyPart> {
  const { scope, substitutes } = context;
  let bytes: Buffer;
  if (isFile) {
    const found = await findIncluded(content, scope);
    if (treatment === 'raw') return found;
    bytes = await scope.context.shared.access.readBytes(found.file);
  } else {
    // What curl encodes as a whole is no form yet, though it may well be JSON.
    const rules = treatment === 'url-encode' ? ({ ...context, format: 'text', isGuessed: true } as const) : context;
    bytes = Buffer.from(await placeInBody(await expandLines([content], '', scope, substitutes), rules));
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
  const { scope } = context;
  const boundary = `------------------------${randomBytes(12).toString('hex')}`;
  const parts: BodyPart[] = [];
  for (const field of fields) {
    const found = field.source === 'text' ? undefined : await findIncluded(field.content, scope);
    const upload = field.source === 'upload' ? found?.file : undefined;
    const fileName =
      field.fileName === undefined
        ? upload && path.basename(upload)
        : await textIn(field.fileName, field.content, context);
    const type =
      field.contentType === undefined
        ? upload && (lookup(upload) || 'application/octet-stream')
        : placeInPartHeader(await scope.expand({ ...field.content, text: field.contentType }), 'Content-Type: ');
    const disposition = `form-data; name=${quoted(await textIn(field.name.text, field.name, context))}${fileName === undefined ? '' : `; filename=${quoted(fileName)}`}`;
    const head = `--${boundary}\r\nContent-Disposition: ${disposition}\r\n${type ? `Content-Type: ${type}\r\n` : ''}\r\n`;
    parts.push(textPart(head), found ?? textPart(await fieldText(field.content, type, context)), textPart('\r\n'));
  }
  return { body: bodyOf([...parts, textPart(`--${boundary}--\r\n`)]), boundary };
}

async function fieldText(content: Token, type: string | undefined, context: BodyContext): Promise<string> {
  const expansion = await expandLines([content], '', context.scope, context.substitutes);
  return placeInBody(expansion, { ...context, format: formatOfMediaType(mediaTypeOf(type)), isGuessed: !type });
}

/** A part of the argument at `place`. */
async function textIn(text: string, place: Token, { scope, substitutes }: BodyContext): Promise<string> {
  return substitutes ? scope.text({ ...place, text }) : text;
}

function quoted(name: string): string {
  return `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
}
