import os from 'node:os';
import { codeOf } from '../errors';

/** Names this process in the name of a temporary file, so that the files of dead processes can be told. */
export function ownerTag(): string {
  return `${machineTag()}-${process.pid}`;
}

/** False for a process of another machine, as on a shared disk: nothing is known about that one. */
export function isOwnerDead(tag: string): boolean {
  const [machine, pid] = tag.split('-');
  if (machine !== machineTag()) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

/** Keeps names apart. It need not be unguessable: the files are created exclusively. */
export function uniqueTag(): string {
  return Math.floor(Math.random() * Number.MAX_SAFE_INTEGER).toString(36);
}

function machineTag(): string {
  return Buffer.from(os.hostname())
    .reduce((hash, byte) => (hash * 31 + byte) >>> 0, 0)
    .toString(36);
}
