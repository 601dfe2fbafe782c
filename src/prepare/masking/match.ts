import { endOfCutSecret, SHORTEST_SECRET } from './cut-secret';
import { type Branch, follow } from './secret-tree';
import { hasOtherReadings, isUnfinished, readingsAt } from './spellings';

export interface Search {
  /** Text, or bytes with one character for each. */
  readonly text: string;
  /** False if more may follow. */
  readonly isWhole: boolean;
  readonly findsCutSecrets: boolean;
}

/** The text up to `at` has been read as the secrets' bytes up to `depth`. */
interface Trail {
  readonly at: number;
  readonly branch: Branch;
  readonly depth: number;
}

/** Where the longest secret ends that starts at `start` in any spelling: 0 for none, `undefined` if more text must tell. */
export function endOfSecretAt(root: Branch, search: Search, start: number): number | undefined {
  const { text, isWhole, findsCutSecrets } = search;
  let end = 0;
  let forks: Forks | undefined;
  let at = start;
  let branch = root;
  let depth = 0;
  for (;;) {
    if (depth === branch.end && branch.endsSecret) {
      end = Math.max(end, at);
    } else if (findsCutSecrets && depth >= SHORTEST_SECRET) {
      const cut = endOfCutSecret(text, at, { branch, depth }, isWhole);
      if (cut === undefined) return undefined;
      end = Math.max(end, cut);
    }
    if (at < text.length) {
      const code = text.charCodeAt(at);
      if (hasOtherReadings(code)) {
        if (!isWhole && isUnfinished(text, at)) return undefined;
        for (const reading of readingsAt(text, at)) {
          for (const trail of trailsAfter(branch, depth, reading.code, reading.end)) (forks ??= new Forks()).add(trail);
        }
      } else {
        const next = follow(branch, depth, code);
        if (next) {
          branch = next;
          depth++;
          at++;
          continue;
        }
      }
    } else if (!isWhole) {
      return undefined;
    }
    const fork = forks?.take();
    if (!fork) return end;
    ({ at, branch, depth } = fork);
  }
}

/** A character under 256 may also be a byte: of binary data, of a percent escape, or of UTF-8 that was read as Latin-1. */
function trailsAfter(from: Branch, depth: number, code: number, at: number): Trail[] {
  const trails: Trail[] = [];
  const asByte = code <= 0xff && follow(from, depth, code);
  if (asByte) trails.push({ at, branch: asByte, depth: depth + 1 });
  if (code <= 0x7f || !follow(from, depth, leadByteOf(code))) return trails;
  let branch: Branch | undefined = from;
  let deeper = depth;
  for (const byte of Buffer.from(String.fromCodePoint(code))) branch &&= follow(branch, deeper++, byte);
  return branch ? [...trails, { at, branch, depth: deeper }] : trails;
}

/** Spares encoding each character of a text that is not English. Half a surrogate pair is sent as U+FFFD. */
function leadByteOf(code: number): number {
  if (code >= 0xd800 && code <= 0xdfff) return 0xef;
  return code < 0x800 ? 0xc0 | (code >> 6) : code < 0x10000 ? 0xe0 | (code >> 12) : 0xf0 | (code >> 18);
}

/** The trails yet to follow. Each is taken once, or a row of backslashes would be read in countless ways. */
class Forks {
  private readonly waiting: Trail[] = [];
  private readonly seen = new Map<Branch, Set<string>>();

  add(trail: Trail): void {
    const places = this.seen.get(trail.branch) ?? new Set();
    const place = `${trail.at} ${trail.depth}`;
    if (places.has(place)) return;
    this.seen.set(trail.branch, places.add(place));
    this.waiting.push(trail);
  }

  take(): Trail | undefined {
    return this.waiting.pop();
  }
}
