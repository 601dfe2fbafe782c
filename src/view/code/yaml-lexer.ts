import type { Lexer, Line } from './lexer';
import type { CodeToken } from './tokens';

const BLANK = /\s+/y;
const DOCUMENT_MARK = /^(?:---|\.\.\.)(?=\s|$)/y;
const COMMENT_START = /(?<!\S)#/y;
const ENTRY = /[-?:](?=\s|$)/y;
const ANCHOR = /[&*][^\s,[\]{}]+/y;
const TAG = /![^\s,[\]{}]*|^%.*/y;
const BLOCK_HEADER = /[|>][-+\d]{0,2}(?=\s|$)/y;
const QUOTED_KEY = /(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')(?=\s*:)/y;
const QUOTED_PIECE = { '"': /[^"\\]+|\\[^]?|"/y, "'": /[^']+|''?/y };
const PLAIN = /(?:[^\s:]+|:(?=\S)|[ \t]+(?=[^\s#:]|:\S))+/y;
const PLAIN_IN_FLOW = /(?!:)(?:[^\s:,[\]{}]+|:(?=[^\s,[\]{}])|[ \t]+(?=[^\s#:,[\]{}]))+/y;
const COLON = /\s*:/y;
const NUMBER = /^[-+]?(?:0x[\da-f]+|0o[0-7]+|(?:\d[\d_]*(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|\.inf|\.nan)$/i;
const CONSTANT = /^(?:true|false|null|~)$/i;

export class YamlLexer implements Lexer {
  /** The scalar that is being read. A block starts on the line after its header. */
  private scalar: '"' | "'" | 'plain' | 'header' | 'block' | undefined;
  private isInComment = false;
  private flowDepth = 0;
  /** The column of the last key or dash. A scalar goes on over the lines that are indented further. */
  private parent = -1;
  private blockIndent: number | undefined;

  copy(): Lexer {
    return Object.assign(new YamlLexer(), this);
  }

  startLine(line: Line): void {
    this.isInComment = false;
    if (this.scalar === 'header') this.scalar = 'block';
    const indent = line.text.search(/\S/);
    if (indent < 0) return;
    if (line.sees(DOCUMENT_MARK)) Object.assign(this, new YamlLexer(), { scalar: undefined });
    if (this.scalar === 'block') {
      this.blockIndent ??= Math.max(indent, this.parent + 1);
      if (indent < this.blockIndent) this.scalar = undefined;
    } else if (this.scalar === 'plain' && this.flowDepth === 0 && indent <= this.parent) this.scalar = undefined;
  }

  token(line: Line): CodeToken {
    const { scalar } = this;
    if (this.isInComment || scalar === 'block') {
      line.at = line.text.length;
      return this.isInComment ? 'comment' : 'yaml-text';
    }
    if (scalar === '"' || scalar === "'") {
      if (line.take(QUOTED_PIECE[scalar]) === scalar) this.scalar = undefined;
      return 'yaml-text';
    }
    if (line.skip(BLANK) || line.skip(DOCUMENT_MARK)) return 'plain';
    if (line.skip(COMMENT_START)) {
      this.isInComment = true;
      if (scalar === 'plain') this.scalar = undefined;
      return 'comment';
    }
    return (scalar === 'plain' ? undefined : this.readIndicator(line)) ?? this.readPlain(line);
  }

  /** What has a meaning only where a node starts. */
  private readIndicator(line: Line): CodeToken | undefined {
    const { at, next } = line;
    if (line.skip(ENTRY)) return next === ':' && line.text.search(/\S/) < at ? 'plain' : this.entry(at, 'plain');
    if (line.skip(ANCHOR)) return 'yaml-anchor';
    if (line.skip(TAG)) return 'storage';
    if (line.skip(QUOTED_KEY)) return this.entry(at, 'yaml-key');
    if (next === '"' || next === "'") {
      line.at++;
      this.scalar = next;
      return 'yaml-text';
    }
    if (next === '[' || next === '{') return this.readMark(line);
    const header = this.flowDepth === 0 ? line.take(BLOCK_HEADER) : undefined;
    if (header === undefined) return undefined;
    const stated = /\d/.exec(header)?.[0];
    this.blockIndent = stated === undefined ? undefined : this.parent + Number(stated);
    this.scalar = 'header';
    return 'control';
  }

  private readPlain(line: Line): CodeToken {
    const { at } = line;
    const text = line.take(this.flowDepth > 0 ? PLAIN_IN_FLOW : PLAIN);
    if (text === undefined) return this.readMark(line);
    if (line.sees(COLON)) return this.entry(at, 'yaml-key');
    const goesOn = this.scalar === 'plain';
    this.scalar = 'plain';
    if (goesOn) return 'yaml-text';
    return NUMBER.test(text) ? 'number' : CONSTANT.test(text) ? 'keyword' : 'yaml-text';
  }

  private readMark(line: Line): CodeToken {
    const mark = line.takeOne();
    if (mark === '[' || mark === '{') this.flowDepth++;
    else if (mark === ']' || mark === '}') this.flowDepth--;
    this.scalar = undefined;
    return 'plain';
  }

  private entry(column: number, token: CodeToken): CodeToken {
    if (this.flowDepth === 0) this.parent = column;
    this.scalar = undefined;
    return token;
  }
}
