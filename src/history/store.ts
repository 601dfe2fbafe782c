import fs from 'node:fs';
import path from 'node:path';
import { isOwnerDead, ownerTag, uniqueTag } from '../body/file-owner';
import { codeOf } from '../errors';
import { FORMAT_VERSION, SUMMARY_FILE, type EntrySummary, type HistoryEntry } from './entry';
import { readEntry, type OpenedEntry } from './read-entry';
import { writeEntry, type SentResult } from './write-entry';

export interface HistoryLimits {
  readonly entries: number;
  readonly bytes: number;
}

const ENTRY_NAME = /^\d{15}-/;
const SCRATCH_NAME = /^scratch-(\w+-\d+)-/;
/** So that one response cannot push out all the others. */
const LARGEST_BODY_SHARE = 0.25;

/**
 * A folder for each entry. An entry is written under a scratch name and renamed, leaves the same way, and is never
 * changed in between. So windows share the history without a lock, and a crash leaves only scratch to sweep.
 */
export class HistoryStore {
  private readonly summaries = new Map<string, HistoryEntry | 'newer'>();

  constructor(private readonly folder: string) {}

  /** Newest first. Leaves out what is damaged, and what a later release wrote. */
  async list(): Promise<HistoryEntry[]> {
    return (await this.scan()).flatMap(({ summary }) => (typeof summary === 'string' ? [] : summary));
  }

  open(entry: HistoryEntry): Promise<OpenedEntry> {
    return readEntry(path.join(this.folder, entry.id), entry);
  }

  async add(result: SentResult, limits: HistoryLimits): Promise<void> {
    const { startedAt, id } = result.attempt;
    const scratch = this.scratchPath();
    try {
      await fs.promises.mkdir(scratch, { recursive: true, mode: 0o700 });
      await writeEntry(scratch, result, limits.bytes * LARGEST_BODY_SHARE);
      const name = `${String(startedAt).padStart(15, '0')}-${String(id).padStart(9, '0')}-${uniqueTag()}`;
      await fs.promises.rename(scratch, path.join(this.folder, name));
    } catch (error) {
      await removeFolder(scratch);
      throw error;
    }
  }

  /** Drops the oldest entries beyond the limits, damaged ones, and the scratch of processes that have ended. */
  async trim(limits: HistoryLimits): Promise<void> {
    let count = 0;
    let bytes = 0;
    for (const { id, summary } of await this.scan()) {
      if (summary === 'newer' || summary === 'unreadable') continue;
      if (summary === 'damaged' || ++count > limits.entries || (bytes += summary.bytes) > limits.bytes)
        await this.remove(id);
    }
    for (const name of await this.names()) {
      const owner = SCRATCH_NAME.exec(name)?.[1];
      if (owner && isOwnerDead(owner)) await removeFolder(path.join(this.folder, name));
    }
  }

  /** Entries of every version go: the user wants no trace of them. */
  async clear(): Promise<void> {
    for (const name of await this.names()) if (ENTRY_NAME.test(name)) await this.remove(name);
    await this.trim({ entries: 0, bytes: 0 });
  }

  private async scan(): Promise<{ id: string; summary: Awaited<ReturnType<typeof readSummary>> }[]> {
    const ids = new Set(
      (await this.names())
        .filter((name) => ENTRY_NAME.test(name))
        .sort()
        .reverse(),
    );
    for (const id of this.summaries.keys()) if (!ids.has(id)) this.summaries.delete(id);
    const scanned = [];
    for (const id of ids) {
      const summary = this.summaries.get(id) ?? (await readSummary(this.folder, id));
      if (summary !== 'damaged' && summary !== 'unreadable') this.summaries.set(id, summary);
      scanned.push({ id, summary });
    }
    return scanned;
  }

  private async names(): Promise<string[]> {
    try {
      return await fs.promises.readdir(this.folder);
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return [];
      throw error;
    }
  }

  private async remove(id: string): Promise<void> {
    const scratch = this.scratchPath();
    try {
      await fs.promises.rename(path.join(this.folder, id), scratch);
    } catch (error) {
      // Another window was first; or, on Windows, the body is open, and the entry goes on a later trim.
      if (['ENOENT', 'EPERM', 'EBUSY'].includes(codeOf(error) ?? '')) return;
      throw error;
    }
    await removeFolder(scratch);
  }

  private scratchPath(): string {
    return path.join(this.folder, `scratch-${ownerTag()}-${uniqueTag()}`);
  }
}

/** `unreadable` may pass, as when the process has too many files open, so such an entry is never dropped. */
async function readSummary(folder: string, id: string): Promise<HistoryEntry | 'newer' | 'damaged' | 'unreadable'> {
  try {
    const summary = JSON.parse(await fs.promises.readFile(path.join(folder, id, SUMMARY_FILE), 'utf8')) as EntrySummary;
    if (summary.version > FORMAT_VERSION) return 'newer';
    return typeof summary.bytes === 'number' && typeof summary.source.file === 'string'
      ? { ...summary, id }
      : 'damaged';
  } catch (error) {
    return codeOf(error) === undefined || codeOf(error) === 'ENOENT' ? 'damaged' : 'unreadable';
  }
}

function removeFolder(folder: string): Promise<void> {
  return fs.promises.rm(folder, { recursive: true, force: true }).catch(() => undefined);
}
