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
import { FolderListings } from '../body/folder-listings';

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

/** For each folder, the names of the parts that may be resumed, by their key. */
const listings = new FolderListings(async (folder, names) => {
  const parts = new Map<string, Set<string>>();
  for (const name of names) {
    const key = PART_NAME.exec(name)?.[2];
    if (key === undefined) continue;
    const leftover = await leftoverAt(folder, name);
    if (!leftover || leftover.source) addName(parts, key, name);
    else if (await takeOver(leftover)) await removePart(leftover.paths);
  }
  return parts;
});

/** Deletes the leftovers in a folder that are of no use. */
export async function sweepParts(folder: string): Promise<void> {
  await listings.recent(folder);
}

/** Sweeps the folder, and takes over the bytes of an earlier download with this key, if any. */
export async function claimPart(
  folder: string,
  key: string,
): Promise<{ paths: PartPaths; source: SourceVersion } | undefined> {
  const names = (await listings.recent(folder)).get(key);
  let claimed;
  for (const name of names ?? []) {
    const leftover = await leftoverAt(folder, name);
    if (!leftover || !(await takeOver(leftover))) continue;
    names?.delete(name);
    const { paths, source } = leftover;
    if (source && !claimed) claimed = { paths, source };
    else await removePart(paths);
  }
  return claimed;
}

/** Leaves flushed bytes for the next send. */
export async function setPartAside({ active, setAside }: PartPaths): Promise<void> {
  await fs.rename(active, setAside);
  const name = path.basename(setAside);
  const parts = await listings.latest(path.dirname(setAside));
  if (parts) addName(parts, PART_NAME.exec(name)?.[2] ?? '', name);
}

function addName(parts: Map<string, Set<string>>, key: string, name: string): void {
  parts.set(key, (parts.get(key) ?? new Set<string>()).add(name));
}

interface Leftover {
  readonly file: string;
  readonly paths: PartPaths;
  /** Absent if the bytes are of no use. */
  readonly source?: SourceVersion;
}

/** `undefined` for a part that is not ours to touch: one in use, another user's, or a later release's. */
async function leftoverAt(folder: string, name: string): Promise<Leftover | undefined> {
  const [, stem = '', , owner] = PART_NAME.exec(name) ?? [];
  const file = path.join(folder, name);
  const stats = await fs.lstat(file).catch(() => undefined);
  if (!stats?.isFile() || stats.uid !== (process.getuid?.() ?? stats.uid)) return undefined;
  const age = Date.now() - stats.mtimeMs;
  if (owner !== undefined && !isOwnerDead(owner) && age < KEEP_MS) return undefined;
  const paths = new PartPaths(path.join(folder, stem));
  const source = await readRecord(paths);
  if (source === 'newer') return undefined;
  // Bytes that were being written when the machine stopped may never have reached the disk.
  const isSound = owner === undefined || age < os.uptime() * 1000;
  return { file, paths, source: isSound && age < KEEP_MS && stats.size > 0 ? source : undefined };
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

function takeOver({ file, paths }: Leftover): Promise<boolean> {
  return fs.rename(file, paths.active).then(
    () => true,
    () => false,
  );
}
