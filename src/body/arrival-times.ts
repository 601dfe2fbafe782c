const MAX_ENTRIES = 100_000;

/** When each stretch of a body arrived. In an endless stream the oldest times grow coarser, so memory stays bounded. */
export class ArrivalTimes {
  private entries: { readonly offset: number; readonly time: number }[] = [];

  /** The bytes from `offset` on arrived at `time`. */
  add(offset: number, time: number): void {
    if (this.entries.at(-1)?.time === time) return;
    if (this.entries.push({ offset, time }) < MAX_ENTRIES) return;
    this.entries = this.entries.filter((_, index) => index % 2 === 0 || index >= MAX_ENTRIES / 2);
  }

  timeOf(offset: number): number | undefined {
    let low = 0;
    for (let high = this.entries.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if ((this.entries[middle]?.offset ?? Infinity) <= offset) low = middle;
      else high = middle;
    }
    return this.entries[low]?.time;
  }
}
