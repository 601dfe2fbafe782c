import type { BodyPart } from '../../prepare/request';
import { formDataBoundary, type FormDataPart, splitFormData } from '../form-data';
import { textOfPart } from './copy';
import type { Shell } from './shells';

/** Stands for a file in the body's text, which never holds a NUL. */
const FILE_MARK = '\0';

/** A multipart body as `--form` options; `undefined` where they would change more than its boundary. */
export function formOptions(
  parts: readonly BodyPart[],
  contentType: string | undefined,
  shell: Shell,
): [string, string][] | undefined {
  const boundary = formDataBoundary(contentType);
  const texts = parts.map((part) => ('file' in part ? FILE_MARK : textOfPart(part)));
  if (boundary === undefined || texts.includes(undefined)) return undefined;
  const files = parts.flatMap((part) => ('file' in part ? part.file : []));
  const options = splitFormData(texts.join(''), boundary)?.map((part) =>
    optionOf(part, part.content === FILE_MARK ? files.shift() : undefined, shell),
  );
  return options?.every((option) => option !== undefined) ? options : undefined;
}

function optionOf(
  { name, fileName, contentType, content }: FormDataPart,
  file: string | undefined,
  shell: Shell,
): [string, string] | undefined {
  if (name.includes('=') || (file === undefined && !shell.carries(content))) return undefined;
  if (file === undefined && fileName === undefined && contentType === undefined)
    return ['--form-string', `${name}=${content}`];
  // With no type given, curl would guess one.
  if (!/^[\w.+-]+\/[\w.+-]+(; ?charset=[\w-]+)?$/.test(contentType ?? '') || fileName === '') return undefined;
  const source = file === undefined ? quoted(content) : `${fileName === undefined ? '<' : '@'}${quoted(file)}`;
  const named = fileName === undefined ? '' : `;filename=${quoted(fileName)}`;
  return ['--form', `${name}=${source}${named};type=${contentType}`];
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
