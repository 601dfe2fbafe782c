import type { RowIndex } from '../row-index';
import { CssLexer } from './css-lexer';
import { JavaScriptLexer } from './javascript-lexer';
import { Line, type Lexer } from './lexer';
import { CODE_TOKENS, type CodeLanguage, type CodeToken, type TokenRuns } from './tokens';
import { YamlLexer } from './yaml-lexer';

const LEXERS: Record<CodeLanguage, new () => Lexer> = { yaml: YamlLexer, javascript: JavaScriptLexer, css: CssLexer };

/** Where reading stands between two rows. */
interface Checkpoint {
  readonly lexer: Lexer;
  /** The last token, and how far it runs into the next piece of its line. */
  token: CodeToken;
  overrun: number;
}

/** The colours of rows of code. It keeps the lexer's state for each block, so any row costs at most a few blocks. */
export class Colouring {
  private readonly checkpoints: Checkpoint[];

  constructor(
    private readonly index: RowIndex,
    language: CodeLanguage,
  ) {
    this.checkpoints = [{ lexer: new LEXERS[language](), token: 'plain', overrun: 0 }];
  }

  /** Reads the blocks that can no longer change. The rows of the last two may still grow. */
  catchUp(): void {
    const { checkpoints, index } = this;
    while (checkpoints.length < index.summaries.length - 1) {
      const point = this.resume(checkpoints.length - 1);
      this.readBlock(checkpoints.length - 1, point);
      checkpoints.push(point);
    }
  }

  runsOf(first: number, count: number): TokenRuns[] {
    const { index } = this;
    const runs: number[][] = [];
    const wanted = (row: number): number[] | undefined =>
      row >= first && row < first + count ? (runs[row - first] = []) : undefined;
    const start = Math.min(index.blockOf(first), this.checkpoints.length - 1);
    const point = this.resume(start);
    for (let number = start; number < index.summaries.length && runs.length < count; number++) {
      this.readBlock(number, point, wanted);
    }
    return runs;
  }

  private resume(number: number): Checkpoint {
    const point = this.checkpoints[number]!;
    return { ...point, lexer: point.lexer.copy() };
  }

  private readBlock(number: number, point: Checkpoint, runsFor?: (row: number) => number[] | undefined): void {
    const { firstRow } = this.index.summary(number);
    const block = this.index.load(number);
    for (let at = 0; at < block.count; at++) {
      const text = block.textOf(at);
      const goesOn = at + 1 < block.rows.count && block.continues(at + 1);
      const line = new Line(goesOn ? text + block.textOf(at + 1) : text, point.overrun);
      const runs = runsFor?.(firstRow + at);
      if (!block.continues(at)) point.lexer.startLine(line);
      if (runs && line.at > 0) addRun(runs, Math.min(line.at, text.length), point.token);
      while (line.at < text.length) {
        point.token = point.lexer.token(line);
        if (runs) addRun(runs, Math.min(line.at, text.length), point.token);
      }
      point.overrun = line.at - text.length;
    }
  }
}

function addRun(runs: number[], end: number, token: CodeToken): void {
  const code = CODE_TOKENS.indexOf(token);
  if (runs.at(-1) === code) runs[runs.length - 2] = end;
  else runs.push(end, code);
}
