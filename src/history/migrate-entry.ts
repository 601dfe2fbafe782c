import fs from 'node:fs';
import path from 'node:path';
import { Spool } from '../body/spool';
import { codeOf } from '../errors';
import type { Mask } from '../prepare/mask';
import { BODY_FILE, type EntryDetails, type EntrySummary, type StoredBody } from './entry';
import { readDetails, writeDescription, writeMaskedBody } from './entry-files';
import { EntryMask } from './entry-mask';

/**
 * For an entry of 0.1.0, which kept typed credentials in clear: writes a masked copy into a new folder, and leaves the
 * entry as it is. False, with nothing written, if it holds none.
 */
export async function writeMaskedCopy(from: string, to: string, summary: EntrySummary): Promise<boolean> {
  const details = await readDetails(from);
  const entryMask = new EntryMask(details.text, details.request.headers);
  const { mask } = entryMask;
  const masked = entryMask.details(details);
  const maskedSummary = entryMask.summary(summary);
  const { request, response } = masked;
  const isSame = masked.text === details.text && JSON.stringify(maskedSummary) === JSON.stringify(summary);
  if (isSame && mask.isIdle) return false;
  await fs.promises.mkdir(to, { mode: 0o700 });
  await writeDescription(to, maskedSummary, {
    ...masked,
    request: { ...request, bodyParts: request.bodyParts.map((part) => maskedPart(part, mask)) },
    response: response && { ...response, body: await copyBody(from, to, response.body, mask) },
  });
  // The only other copy is about to be deleted.
  for (const name of await fs.promises.readdir(to)) {
    const file = await fs.promises.open(path.join(to, name), 'r+');
    await file.sync().finally(() => file.close());
  }
  return true;
}

type BodyPart = EntryDetails['request']['bodyParts'][number];

function maskedPart(part: BodyPart, mask: Mask): BodyPart {
  if ('file' in part) return { ...part, file: mask.text(part.file) };
  return { base64: mask.bytes(Buffer.from(part.base64, 'base64'), false).toString('base64') };
}

async function copyBody(from: string, to: string, stored: StoredBody, mask: Mask): Promise<StoredBody> {
  if (stored.kind !== 'kept') return stored;
  const file = path.join(from, BODY_FILE);
  const stats = await fs.promises.stat(file).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
  });
  // A damaged body is never shown, and a missing one reads as damaged too.
  if (stats?.size !== stored.size) return stored;
  const { size, isMasked } = await writeMaskedBody(to, Spool.ofFile(file, stored.size), mask);
  return { ...stored, size, isMasked: stored.isMasked || isMasked };
}
