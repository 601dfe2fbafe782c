import { expectsBody } from './body-format';
import type { HttpDocument, RequestNode } from './tree';

/** The blocks that an edit has not touched, as offsets into the earlier text: all before `before`, and from `after` on. */
export function unchangedBlocks(text: string, previous: HttpDocument): { before: number; after: number } {
  const { text: old, lines, requests } = previous;
  const most = Math.min(text.length, old.length);
  const prefix = matchLength(most, (from, to) => text.slice(from, to) === old.slice(from, to));
  const suffix = matchLength(
    most - prefix,
    (from, to) => text.slice(text.length - to, text.length - from) === old.slice(old.length - to, old.length - from),
  );
  // Text above a request may turn out to be the rest of the body before it.
  const opensBlock = ({ start, problems }: RequestNode): boolean =>
    /^[\r\n]###/.test(old.slice(start - 1, start + 3)) && !problems.some(({ code }) => code === 'stray-text');
  const lastOpeningBy = (offset: number): number =>
    requests.findLast((request) => request.start <= offset && opensBlock(request))?.start ?? 0;
  const touched = lastOpeningBy(prefix - 3);
  // The edit may leave its block without a request, which concerns a body above it too.
  const last = requests.findLast(({ start }) => start < touched);
  const above = last && (last.body || expectsBody(last.method)) ? lastOpeningBy(touched - 1) : touched;
  const openEnded = requests.find(({ isOpenEnded }) => isOpenEnded)?.start ?? Infinity;
  // A `###` opens a block only if the line above is none, so that line must be unchanged too.
  const firstSafe = lines.startOf(lines.lineAt(old.length - suffix) + 3);
  return {
    before: openEnded < above ? lastOpeningBy(openEnded) : above,
    after: requests.find((request) => request.start >= firstSafe && opensBlock(request))?.start ?? Infinity,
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
