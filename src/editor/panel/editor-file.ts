import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { diskFault, SaveError } from '../../body/errors';
import type { ReceivedResponse } from '../../body/response';
import { Spool } from '../../body/spool';
import { DECLARATION_BYTES } from '../../body/text';
import { arrivalOf } from '../../view/arrival';
import { isBinary, type BodyKind } from '../../view/body-kind';
import { traitsOfResponse } from '../../view/readable-body';
import { writeFormatted } from '../../view/write-formatted';
import { editorEncodingOf } from './editor-encoding';
import { editorFileName } from './editor-file-name';

/** What is read rather than kept: a server's layout of these is seldom of use in an editor. */
const FORMATTED: readonly BodyKind[] = ['json', 'ndjson', 'xml', 'html', 'socket'];
/** An extension can choose the charset only of a document up to this size. */
const LARGEST_DOCUMENT = 50_000_000;

export interface EditorFile {
  readonly file: string;
  readonly kind: BodyKind;
  /** VS Code's name for the charset, if that is not UTF-8. */
  readonly encoding?: string;
}

/** Writes a body into a folder for an editor to open. Text is taken as far as it has come; other data to its end. */
export async function writeEditorFile(
  response: ReceivedResponse,
  folder: string,
  chosenEncoding?: string,
  signal?: AbortSignal,
): Promise<EditorFile> {
  const { body, contentType } = response;
  const traits = await traitsOfResponse(response, chosenEncoding);
  const { kind } = traits;
  if (isBinary(kind)) await arrivalOf(body, Infinity, signal);
  const file = path.join(folder, editorFileName(response, kind, await body.read(0, DECLARATION_BYTES)));
  const isForeign = !isBinary(kind) && kind !== 'svg' && traits.encoding !== 'utf-8';
  const encoding = isForeign && body.size <= LARGEST_DOCUMENT ? editorEncodingOf(traits.encoding) : undefined;
  if (FORMATTED.includes(kind) || (isForeign && !encoding)) {
    await writeFormatted(body, contentType, file, '', chosenEncoding);
    return { file, kind };
  }
  const arrived = body.state === 'arriving' ? Spool.ofFile(await body.toFile(), body.size) : body;
  try {
    await pipeline(arrived.chunks(signal), fs.createWriteStream(file, { mode: 0o600 }));
  } catch (cause) {
    throw signal?.aborted ? cause : new SaveError(`Could not write the body: ${diskFault(cause)}.`, { cause });
  }
  return { file, kind, encoding };
}
