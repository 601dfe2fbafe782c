import fs from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { codeOf } from '../errors';
import type { SaveTarget } from '../prepare/request';
import { freeNumberedPath } from './numbered-name';

const RENAME_ATTEMPTS = 6;

/** A save target as it is on disk. */
export interface Destination {
  readonly folder: string;
  /** Absent when the response names the file. */
  readonly name?: string;
  readonly overwrite: boolean;
  /** The permissions of the file to be replaced, which the new one inherits. */
  readonly mode?: number;
}

export async function destinationOf({ path: target, isFolder, overwrite }: SaveTarget): Promise<Destination> {
  const existing = await fs.stat(target).catch(() => undefined);
  if (isFolder || existing?.isDirectory()) return { folder: target, overwrite };
  if (existing && !existing.isFile()) throw new Error('it is not a regular file');
  if (!existing || !overwrite) return { folder: path.dirname(target), name: path.basename(target), overwrite };
  // Replacing a link would leave the file that it points to as it was.
  const file = (await fs.lstat(target)).isSymbolicLink() ? await fs.realpath(target) : target;
  return { folder: path.dirname(file), name: path.basename(file), overwrite, mode: existing.mode & 0o777 };
}

/** Gives a finished file its name in one step, and returns its path. */
export async function moveIntoPlace(file: string, { folder, overwrite }: Destination, name: string): Promise<string> {
  let target = path.join(folder, name);
  if (overwrite) await replace(file, target);
  else while (!(await takeName(file, target))) target = await freeNumberedPath(folder, name);
  await flushFolder(folder);
  return target;
}

/** Unlike a rename, a hard link fails if the name is taken, so of two racing saves only one gets it. */
async function takeName(file: string, target: string): Promise<boolean> {
  try {
    await fs.link(file, target);
  } catch (error) {
    return codeOf(error) !== 'EEXIST' && reserveAndReplace(file, target);
  }
  await fs.unlink(file).catch(() => undefined);
  return true;
}

/** For file systems without hard links, such as FAT. */
async function reserveAndReplace(file: string, target: string): Promise<boolean> {
  try {
    await fs.writeFile(target, '', { flag: 'wx' });
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
  try {
    await replace(file, target);
    return true;
  } catch (error) {
    await fs.rm(target, { force: true });
    throw error;
  }
}

/** On Windows a virus scanner or indexer may hold a new file for a moment. */
async function replace(file: string, target: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await fs.rename(file, target);
    } catch (error) {
      const mayPass = process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '');
      if (!mayPass || attempt === RENAME_ATTEMPTS) throw error;
      await delay(attempt * 50);
    }
  }
}

/** Makes the new name survive a power cut, on systems that can. */
async function flushFolder(folder: string): Promise<void> {
  const handle = await fs.open(folder).catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}
