import type { Line } from './lexer';
import type { CodeToken } from './tokens';

const STRING_PIECE = /[^"'\\]+|\\[^]|["']/y;
const COMMENT_PIECE = /[^*]+|\*/y;
const COMMENT_END = /\*\//y;

/** The comments and quoted strings that JavaScript and CSS have in common. */
export abstract class SpanReader {
  protected span: '"' | "'" | '/*' | '//' | undefined;
  private hasEscapedLineEnd = false;

  startLine(): void {
    if (this.span !== '/*' && !this.hasEscapedLineEnd) this.span = undefined;
    this.hasEscapedLineEnd = false;
  }

  protected readSpan(line: Line): CodeToken {
    if (this.span === '//') line.at = line.text.length;
    else if (this.span !== '/*') return this.readString(line);
    else if (line.skip(COMMENT_END)) this.span = undefined;
    else line.skip(COMMENT_PIECE);
    return 'comment';
  }

  private readString(line: Line): CodeToken {
    const piece = line.take(STRING_PIECE) ?? line.takeOne();
    if (piece === this.span) this.span = undefined;
    this.hasEscapedLineEnd = piece === '\\';
    return 'quoted';
  }
}
