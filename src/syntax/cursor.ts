import { isTrivia, type SourceLine } from './source-line';
import type { Problem, ProblemCode, Severity, Span, VariableDefinition } from './tree';

/** Walks the lines of a document, never past a `###` by itself, and collects what belongs to no one request. */
export class Cursor {
  position = 0;
  readonly problems: Problem[] = [];
  readonly variables: VariableDefinition[] = [];
  private blockEnd = 0;

  constructor(
    readonly text: string,
    readonly lines: readonly SourceLine[],
  ) {}

  /** The line at a position, or `undefined` at the end of the block. */
  peek(position: number = this.position): SourceLine | undefined {
    const line = this.lines[position];
    return line?.kind === 'separator' ? undefined : line;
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
    while (this.peek()) this.position++;
  }

  /** The offset where the current block ends. */
  endOfBlock(): number {
    this.blockEnd = Math.max(this.blockEnd, this.position);
    while (this.peek(this.blockEnd)) this.blockEnd++;
    return this.lines[this.blockEnd]?.rawStart ?? this.text.length;
  }

  /** Moves to the line after the one that holds the offset. */
  skipPast(offset: number): void {
    for (let line = this.peek(); line && line.rawStart <= offset; line = this.peek()) this.position++;
  }

  report(severity: Severity, code: ProblemCode, span: Span, message: string): void {
    this.problems.push({ severity, code, start: span.start, end: span.end, message });
  }
}
