import fs from 'node:fs/promises';

/** A listing serves one more use for this many names in it, so each use pays for a few names whatever their number. */
const NAMES_PER_USE = 8;
const LONGEST_USE_MS = 60_000;
const MOST_FOLDERS = 100;

interface Listing<Found> {
  readonly found: Promise<Found>;
  readonly madeAt: number;
  usesLeft: number;
}

/** What other processes left in a folder shows only in a listing. This makes one serve many uses of a large folder. */
export class FolderListings<Found> {
  private readonly listings = new Map<string, Listing<Found>>();

  constructor(private readonly examine: (folder: string, names: readonly string[]) => Promise<Found>) {}

  /** What `examine` made of a recent listing. A folder that cannot be listed counts as empty. */
  recent(folder: string): Promise<Found> {
    const known = this.listings.get(folder);
    if (known && known.usesLeft-- > 0 && Date.now() - known.madeAt < LONGEST_USE_MS) return known.found;
    const found = fs
      .readdir(folder)
      .catch(() => [])
      .then((names) => {
        listing.usesLeft = Math.floor(names.length / NAMES_PER_USE);
        return this.examine(folder, names);
      });
    // Uses that come while the folder is being read share that reading.
    const listing: Listing<Found> = { found, madeAt: Date.now(), usesLeft: Infinity };
    this.listings.delete(folder);
    this.listings.set(folder, listing);
    const [oldest = folder] = this.listings.keys();
    if (this.listings.size > MOST_FOLDERS) this.listings.delete(oldest);
    return found;
  }

  /** The latest findings, for the caller to add what it has put into the folder since. */
  latest(folder: string): Promise<Found> | undefined {
    return this.listings.get(folder)?.found;
  }
}
