import type { CodeToken } from './tokens';

/** A line, or as much of a long one as is at hand. Patterns are sticky. */
export class Line {
  constructor(
    readonly text: string,
    public at: number,
  ) {}

  get next(): string {
    return this.text.charAt(this.at);
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  /** Moves past a match. */
  skip(pattern: RegExp): boolean {
    if (!this.sees(pattern)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  take(pattern: RegExp): string | undefined {
    const start = this.at;
    return this.skip(pattern) ? this.text.slice(start, this.at) : undefined;
  }

  takeOne(): string {
    return this.text.charAt(this.at++);
  }
}

/** Never fails. Its state is small and holds nothing mutable, so a copy is a point from which reading can resume. */
export interface Lexer {
  startLine(line: Line): void;
  /** Moves past at least one character. What can be long, such as a string, is read in as many steps as it takes. */
  token(line: Line): CodeToken;
  copy(): Lexer;
}

const DEEPEST_NESTING = 200;

/** A stack of one character for each level, which forgets the outermost when it is very deep. */
export function pushed(stack: string, level: string): string {
  return (stack.length < DEEPEST_NESTING ? stack : stack.slice(1)) + level;
}
