const NONE: readonly never[] = [];

/** A list that grew by `push` holds spare room. Most of a tree would be that, and collecting it slows each parse. */
export function compact<Item>(items: readonly Item[]): readonly Item[] {
  return items.length === 0 ? NONE : items.slice();
}
