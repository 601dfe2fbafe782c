const WINDOWS_DEVICES = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])$/;
const MAX_SLUG_LENGTH = 40;

/** A file name, without extension, that is valid on every system and cannot name another folder. */
export function slugOf(name: string, fallback: string): string {
  const words =
    name
      .slice(0, 1000)
      .normalize('NFC')
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const slug = [...words.join('-')].slice(0, MAX_SLUG_LENGTH).join('').replace(/-$/, '') || fallback;
  return WINDOWS_DEVICES.test(slug) ? `${slug}-requests` : slug;
}

/** Hands out each name once, ignoring case as file systems do, and numbers the repeats. */
export class UniqueNames {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly separator: string,
    taken: Iterable<string> = [],
  ) {
    for (const name of taken) this.counts.set(keyOf(name), 1);
  }

  take(wanted: string): string {
    let count = this.counts.get(keyOf(wanted)) ?? 0;
    let name = wanted;
    while (this.counts.has(keyOf(name))) name = `${wanted}${this.separator}${++count}`;
    this.counts.set(keyOf(wanted), Math.max(count, 1));
    if (name !== wanted) this.counts.set(keyOf(name), 1);
    return name;
  }
}

function keyOf(name: string): string {
  return name.normalize('NFC').toUpperCase();
}
