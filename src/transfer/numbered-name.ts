import fs from 'node:fs/promises';
import path from 'node:path';

/** So many numbers are tried in turn, which fills the gaps that a user would notice. */
const COUNTED_NUMBERS = 8;

/** A free name among `a-1.json`, `a-2.json` and so on. It takes a few looks, however many there are. */
export async function freeNumberedPath(folder: string, name: string): Promise<string> {
  const pathOf = (number: number): string => path.join(folder, numbered(name, number));
  const isTaken = (number: number): Promise<boolean> =>
    fs.lstat(pathOf(number)).then(
      () => true,
      () => false,
    );
  let taken = 0;
  let free = 1;
  while (await isTaken(free)) [taken, free] = [free, free < COUNTED_NUMBERS ? free + 1 : free * 2];
  while (free - taken > 1) {
    const middle = Math.floor((taken + free) / 2);
    if (await isTaken(middle)) taken = middle;
    else free = middle;
  }
  return pathOf(free);
}

function numbered(name: string, number: number): string {
  const extension = /(?<=.)(\.tar)?\.[^.]+$/i.exec(name)?.[0] ?? '';
  return `${name.slice(0, name.length - extension.length)}-${number}${extension}`;
}
