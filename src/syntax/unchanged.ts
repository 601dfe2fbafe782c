import type { HttpDocument, RequestNode } from './tree';

/** Offsets into the earlier text. */
export interface UnchangedBlocks {
  /** An edit has touched nothing before this. */
  readonly before: number;
  /** Where the request above that starts, which is concerned if the edit leaves a block without its request. */
  readonly above: number;
  /** An edit has touched nothing from here on. */
  readonly after: number;
}

/** Whether a request starts a block, and has no text above it that may be the rest of the body before it. */
export function opensBlock({ start, problems }: RequestNode, text: string): boolean {
  return /^[\r\n]###/.test(text.slice(start - 1, start + 3)) && !problems.some(({ code }) => code === 'stray-text');
}

export function unchangedBlocks(text: string, previous: HttpDocument): UnchangedBlocks {
  const { text: old, lines, requests } = previous;
  const most = Math.min(text.length, old.length);
  const prefix = matchLength(most, (from, to) => text.slice(from, to) === old.slice(from, to));
  const suffix = matchLength(
    most - prefix,
    (from, to) => text.slice(text.length - to, text.length - from) === old.slice(old.length - to, old.length - from),
  );
  const lastOpeningBy = (offset: number): number =>
    requests.findLast((request) => request.start <= offset && opensBlock(request, old))?.start ?? 0;
  const openEnded = requests.find(({ isOpenEnded }) => isOpenEnded)?.start ?? Infinity;
  const before = lastOpeningBy(Math.min(prefix - 3, openEnded));
  // A `###` opens a block only if the line above is none, so that line must be unchanged too.
  const firstSafe = lines.startOf(lines.lineAt(old.length - suffix) + 3);
  return {
    before,
    above: lastOpeningBy(before - 1),
    after: requests.find((request) => request.start >= firstSafe && opensBlock(request, old))?.start ?? Infinity,
  };
}

/** How far two texts agree, found in ever smaller steps. */
function matchLength(most: number, isSame: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = 4096; step >= 1; step /= 16) {
    while (length + step <= most && isSame(length, length + step)) length += step;
  }
  return length;
}
