import { isTrivia, type Block, type SourceLine } from './source-line';
import type { Problem, ProblemCode, Severity, Span, VariableDefinition } from './tree';

/** Walks the lines of one block after another, and collects what belongs to no one request. */
export class Cursor {
  position = 0;
  readonly problems: Problem[] = [];
  readonly variables: VariableDefinition[] = [];
  lines: readonly SourceLine[] = [];
  /** The offset where the current block ends. */
  blockEnd = 0;

  constructor(readonly text: string) {}

  enter({ lines, end }: Block): void {
    this.lines = lines;
    this.blockEnd = end;
    this.position = 0;
  }

  /** The line at a position, or `undefined` at the end of the block. */
  peek(position: number = this.position): SourceLine | undefined {
    return position < this.lines.length ? this.lines[position] : undefined;
  }

  /** The position of the first line from here on that is not blank, a comment or a definition. */
  afterTrivia(): number {
    let position = this.position;
    for (let line = this.peek(position); line && isTrivia(line); line = this.peek(position)) position++;
    return position;
  }

  onlyBlanksRemain(): boolean {
    let position = this.position;
    while (this.peek(position)?.kind === 'blank') position++;
    return this.peek(position) === undefined;
  }

  skipBlock(): void {
    this.position = this.lines.length;
  }

  /** Moves to the line after the one that holds the offset. */
  skipPast(offset: number): void {
    for (let line = this.peek(); line && line.rawStart <= offset; line = this.peek()) this.position++;
  }

  report(severity: Severity, code: ProblemCode, span: Span, message: string): void {
    this.problems.push({ severity, code, start: span.start, end: span.end, message });
  }
}
