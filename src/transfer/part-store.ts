// The files of unfinished saves, which lie beside their target:
//   .reqline-KEY-ID.OWNER.part   bytes that the process OWNER is writing
//   .reqline-KEY-ID.part         bytes that were flushed and set aside for the next send
//   .reqline-KEY-ID.json         which version of the source the bytes belong to; only if they can be resumed
// KEY is a hash of the URL and the target's name. A process takes over bytes by renaming them, so only one can.
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { isRecord } from '../prepare/settings';
import { isOwnerDead, ownerTag, uniqueTag } from '../body/file-owner';

const FORMAT_VERSION = 1;
const KEEP_MS = 7 * 24 * 3600 * 1000;
const PART_NAME = /^(\.reqline-(\w+)-\w+)(?:\.(\w+-\d+))?\.part$/;

/** Tells one version of a download from any other. */
export interface SourceVersion {
  /** A strong ETag or a Last-Modified date, for `If-Range`. */
  readonly validator: string;
  /** A hash of where the bytes came from, since a URL may hold a secret. */
  readonly source: string;
  readonly length?: number;
}

export class PartPaths {
  readonly active: string;
  readonly setAside: string;
  readonly record: string;

  constructor(stem: string) {
    this.active = `${stem}.${ownerTag()}.part`;
    this.setAside = `${stem}.part`;
    this.record = `${stem}.json`;
  }

  static fresh(folder: string, key: string): PartPaths {
    return new PartPaths(path.join(folder, `.reqline-${key}-${uniqueTag()}`));
  }
}

export async function writeRecord(paths: PartPaths, source: SourceVersion): Promise<void> {
  await fs.writeFile(paths.record, JSON.stringify({ version: FORMAT_VERSION, ...source }), { flag: 'wx' });
}

/** Takes over the bytes of an earlier download with this key, if any, and deletes leftovers that are of no use. */
export async function claimPart(
  folder: string,
  key: string | undefined,
): Promise<{ paths: PartPaths; source: SourceVersion } | undefined> {
  let claimed;
  for (const name of await fs.readdir(folder).catch(() => [])) {
    const [, stem, itsKey, owner] = PART_NAME.exec(name) ?? [];
    if (stem === undefined) continue;
    const file = path.join(folder, name);
    const stats = await fs.lstat(file).catch(() => undefined);
    if (!stats?.isFile() || stats.uid !== (process.getuid?.() ?? stats.uid)) continue;
    const age = Date.now() - stats.mtimeMs;
    if (owner !== undefined && !isOwnerDead(owner) && age < KEEP_MS) continue;
    const paths = new PartPaths(path.join(folder, stem));
    const source = await readRecord(paths);
    if (source === 'newer') continue;
    // Bytes that were being written when the machine stopped may never have reached the disk.
    const isSound = owner === undefined || age < os.uptime() * 1000;
    const isUseful = source !== undefined && isSound && age < KEEP_MS && stats.size > 0;
    if ((isUseful && itsKey !== key) || !(await renamed(file, paths.active))) continue;
    if (isUseful && !claimed) claimed = { paths, source };
    else await removePart(paths);
  }
  return claimed;
}

export async function removePart(paths: PartPaths): Promise<void> {
  for (const file of [paths.record, paths.active]) await fs.unlink(file).catch(() => undefined);
}

async function readRecord(paths: PartPaths): Promise<SourceVersion | 'newer' | undefined> {
  const record = await fs
    .readFile(paths.record, 'utf8')
    .then((text): unknown => JSON.parse(text))
    .catch(() => undefined);
  if (!isRecord(record) || typeof record.version !== 'number') return undefined;
  if (record.version > FORMAT_VERSION) return 'newer';
  const { validator, source, length } = record;
  if (typeof validator !== 'string' || typeof source !== 'string' || /\p{Cc}/u.test(validator)) return undefined;
  return { validator, source, length: typeof length === 'number' ? length : undefined };
}

function renamed(from: string, to: string): Promise<boolean> {
  return fs.rename(from, to).then(
    () => true,
    () => false,
  );
}
