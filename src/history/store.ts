import fs from 'node:fs';
import path from 'node:path';
import { isOwnerDead, ownerTag, uniqueTag } from '../body/file-owner';
import { codeOf } from '../errors';
import { FORMAT_VERSION, SUMMARY_FILE, type EntryDetails, type EntrySummary, type HistoryEntry } from './entry';
import { readDetails } from './entry-files';
import { writeMaskedCopy } from './migrate-entry';
import { HistoryError, readEntry, type OpenedEntry } from './read-entry';
import { writeEntry, type SentResult } from './write-entry';

export interface HistoryLimits {
  readonly entries: number;
  readonly bytes: number;
  /** Such an entry is neither counted nor dropped. */
  readonly spares?: (entry: HistoryEntry) => boolean;
}

interface Scanned {
  readonly id: string;
  readonly summary: HistoryEntry | 'newer' | 'damaged' | 'unreadable';
}

const ENTRY_NAME = /^\d{15}-/;
const SCRATCH_NAME = /^scratch-(\w+-\d+)-/;
/** Ends the name of the masked copy of an entry, which so sorts in the entry's place. */
const COPY_ENDING = '-masked';
/** So that one response cannot push out all the others. */
const LARGEST_BODY_SHARE = 0.25;

/**
 * A folder for each entry. An entry is written under a scratch name and renamed, leaves the same way, and is never
 * changed in between. So windows share the history without a lock, and a crash leaves only scratch to sweep.
 */
export class HistoryStore {
  private readonly summaries = new Map<string, HistoryEntry | 'newer'>();
  /** The entries that are known to hold no credential in clear. */
  private readonly checked = new Set<string>();
  private migrating: Promise<void> | undefined;

  constructor(private readonly folder: string) {}

  /** Newest first. Leaves out what is damaged, and what a later release wrote. */
  async list(): Promise<HistoryEntry[]> {
    return (await this.scan()).flatMap(({ summary }) => (typeof summary === 'string' ? [] : summary));
  }

  open(entry: HistoryEntry): Promise<OpenedEntry> {
    return readEntry(path.join(this.folder, entry.id), entry);
  }

  details(entry: HistoryEntry): Promise<EntryDetails> {
    return readDetails(path.join(this.folder, entry.id));
  }

  async add(result: SentResult, limits: HistoryLimits): Promise<void> {
    const { startedAt, id } = result.attempt;
    const scratch = this.scratchPath();
    try {
      await fs.promises.mkdir(scratch, { recursive: true, mode: 0o700 });
      await writeEntry(scratch, result, limits.bytes * LARGEST_BODY_SHARE);
      const name = `${String(result.sentAt ?? startedAt).padStart(15, '0')}-${String(id).padStart(9, '0')}-${uniqueTag()}`;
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
      if (summary !== 'damaged' && limits.spares?.(summary)) continue;
      if (summary === 'damaged' || ++count > limits.entries || (bytes += summary.bytes) > limits.bytes)
        await this.remove(id);
    }
    await this.sweep();
  }

  async delete({ id }: HistoryEntry): Promise<void> {
    await this.remove(id);
    if ((await this.names()).includes(id))
      throw new HistoryError('The entry is in use, so it cannot be deleted. Close its response and try again.');
  }

  /** Entries of every version go: the user wants no trace of them. */
  async clear(): Promise<void> {
    for (const name of await this.names()) if (ENTRY_NAME.test(name)) await this.remove(name);
    await this.trim({ entries: 0, bytes: 0 });
  }

  private async scan(): Promise<Scanned[]> {
    const scanned = await this.readSummaries();
    const unchecked = scanned.flatMap(({ id, summary }) =>
      typeof summary === 'string' || summary.masksCredentials || this.checked.has(id) ? [] : summary,
    );
    if (unchecked.length === 0) return scanned;
    await (this.migrating ??= this.migrate(unchecked).finally(() => (this.migrating = undefined)));
    const migrated = await this.readSummaries();
    const ids = new Set(migrated.map(({ id }) => id));
    // An entry that could not be removed yet gives way to its copy.
    return migrated.filter(({ id }) => !ids.has(id + COPY_ENDING));
  }

  /**
   * Each entry is whole at every moment: its copy arrives by a rename, and only then does it leave. The copy's name is
   * fixed, so after a crash in between, or with two windows at work, there is still only one.
   */
  private async migrate(entries: readonly HistoryEntry[]): Promise<void> {
    for (const { id, ...summary } of entries) {
      const entry = path.join(this.folder, id);
      const scratch = this.scratchPath();
      try {
        if (!fs.existsSync(entry + COPY_ENDING)) {
          if (!(await writeMaskedCopy(entry, scratch, summary))) {
            this.checked.add(id);
            continue;
          }
          // Another window may have cleared the history meanwhile.
          await fs.promises.access(entry);
          await fs.promises.rename(scratch, entry + COPY_ENDING);
        }
        await this.remove(id);
      } catch (error) {
        // A full disk may pass, so the next scan tries again. Damage does not.
        if (codeOf(error) === undefined) this.checked.add(id);
        await removeFolder(scratch);
      }
    }
    await this.sweep();
  }

  private async readSummaries(): Promise<Scanned[]> {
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

  private async sweep(): Promise<void> {
    for (const name of await this.names()) {
      const owner = SCRATCH_NAME.exec(name)?.[1];
      if (owner && isOwnerDead(owner)) await removeFolder(path.join(this.folder, name));
    }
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
async function readSummary(folder: string, id: string): Promise<Scanned['summary']> {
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
