/**
 * Which rows are on screen. It counts in rows, never in the pixels of one tall element, so there is no length that a
 * browser cannot scroll, and wrapped rows need no height until they are near.
 */
export class Viewport {
  /** Guesses, until the first rows are measured. */
  height = 600;
  lineHeight = 19;
  /** The heights of the rows that are drawn, by position. */
  heights = new Map<number, number>();
  /** The pixels that are scrolled away sideways. */
  left = 0;
  /** Counts the changes of the position and the folds. */
  moves = 0;
  private wanted = 0;

  constructor(
    private readonly count: () => number,
    /** Stays at the end while rows are added. */
    private sticksToEnd: boolean,
  ) {}

  /** The position at the top edge; its fraction is how much of that row is scrolled away. */
  get top(): number {
    return this.sticksToEnd ? this.lastTop : Math.min(this.wanted, this.lastTop);
  }

  get lastTop(): number {
    return this.moved(this.count(), -Math.max(this.lineHeight, this.height - this.lineHeight / 2));
  }

  get linesPerScreen(): number {
    return Math.max(1, Math.floor(this.height / this.lineHeight));
  }

  scrollTo(top: number): void {
    this.moves++;
    this.sticksToEnd = top >= this.lastTop && (this.lastTop > 0 || this.sticksToEnd);
    this.wanted = Math.max(0, top);
  }

  scrollBy(pixels: number): void {
    if (pixels !== 0) this.scrollTo(this.moved(this.top, pixels));
  }

  /** Keeps the present rows on screen, whatever is added or unfolded below. */
  holdAt(top: number): void {
    this.moves++;
    this.sticksToEnd = false;
    this.wanted = Math.max(0, top);
  }

  private moved(from: number, pixels: number): number {
    const heightOf = (position: number): number => this.heights.get(position) ?? this.lineHeight;
    let position = Math.floor(from);
    let offset = (from - position) * heightOf(position) + pixels;
    while (offset < 0 && position > 0) offset += heightOf(--position);
    while (offset >= heightOf(position)) offset -= heightOf(position++);
    return position + Math.max(0, offset) / heightOf(position);
  }
}
