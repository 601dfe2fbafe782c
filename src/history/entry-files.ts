import fs from 'node:fs';
import path from 'node:path';
import type { ReceivedBody } from '../body/response';
import type { Mask } from '../prepare/mask';
import { BODY_FILE, DETAILS_FILE, SUMMARY_FILE, type EntryDetails, type EntrySummary } from './entry';

const PRIVATE = { mode: 0o600 };

export async function writeMaskedBody(
  folder: string,
  body: ReceivedBody,
  mask: Mask,
): Promise<{ size: number; isMasked: boolean }> {
  let size = 0;
  let isMasked = false;
  async function* compared(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      isMasked ||= !mask.isIdle && !chunk.equals(await body.read(size, size + chunk.length));
      size += chunk.length;
      yield chunk;
    }
  }
  await fs.promises.writeFile(path.join(folder, BODY_FILE), compared(mask.chunks(body.chunks())), PRIVATE);
  return { size, isMasked };
}

/** Both are masked already. */
export async function writeDescription(folder: string, summary: EntrySummary, details: EntryDetails): Promise<void> {
  const json = Buffer.from(JSON.stringify(details));
  const body = details.response?.body;
  const bytes = json.length + (body?.kind === 'kept' ? body.size : 0);
  await fs.promises.writeFile(path.join(folder, DETAILS_FILE), json, PRIVATE);
  await fs.promises.writeFile(
    path.join(folder, SUMMARY_FILE),
    JSON.stringify({ ...summary, bytes, masksCredentials: true } satisfies EntrySummary),
    PRIVATE,
  );
}

export async function readDetails(folder: string): Promise<EntryDetails> {
  return JSON.parse(await fs.promises.readFile(path.join(folder, DETAILS_FILE), 'utf8')) as EntryDetails;
}
