import type { LineIndex } from './lines';
import { isTrivia, type Block, type SourceLine } from './source-line';
import type { Problem, ProblemCode, Severity, Span, VariableDefinition } from './tree';

/** Walks the lines of one block after another, and collects what belongs to no one request. */
export class Cursor {
  position = 0;
  readonly problems: Problem[] = [];
  /** The mistakes of `run` lines, which do not stop a request in the same block. */
  readonly looseProblems: Problem[] = [];
  readonly variables: VariableDefinition[] = [];
  lines: SourceLine[] = [];
  /** The offset where the current block ends. */
  blockEnd = 0;
  private blocks: Iterator<Block, undefined> | undefined;

  constructor(
    readonly text: string,
    readonly index: LineIndex,
  ) {}

  start(blocks: Iterator<Block, undefined>): void {
    this.blocks = blocks;
  }

  /** False at the end of the text. */
  enterNextBlock(): boolean {
    const block = this.blocks?.next().value;
    if (!block) return false;
    this.lines = block.lines;
    this.blockEnd = block.end;
    this.position = 0;
    return true;
  }

  /** Adds the blocks up to the one that holds the offset. Their `###` lines separate nothing any more. */
  extendPast(offset: number): void {
    while (this.blockEnd <= offset) {
      const block = this.blocks?.next().value;
      if (!block) return;
      for (const line of block.lines) this.lines.push(line.kind === 'separator' ? { ...line, kind: 'comment' } : line);
      this.blockEnd = block.end;
    }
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

  /** Moves to the line after the one that holds the offset. */
  skipPast(offset: number): void {
    for (let line = this.peek(); line && line.rawStart <= offset; line = this.peek()) this.position++;
  }

  report(severity: Severity, code: ProblemCode, span: Span, message: string, subject?: string): void {
    this.problems.push({ severity, code, start: span.start, end: span.end, message, subject });
  }
}
