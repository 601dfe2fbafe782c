import { pushed, type Lexer, type Line } from './lexer';
import { SpanReader } from './spans';
import type { CodeToken } from './tokens';

const NAME = String.raw`(?:[\w\u0080-\uffff-]|\\.)+`;
const sticky = (source: string): RegExp => new RegExp(source, 'y');

const BLANK = /\s+/y;
const COMMENT_START = /\/\*/y;
const AT_RULE = sticky(`@${NAME}`);
const HOLDS_RULES = /^@(media|supports|layer|container|scope|starting-style|document|(-\w+-)?keyframes)$/i;
const PROPERTY = sticky(String.raw`\*?${NAME}(?=\s*:)`);
const NESTED_RULE = /(?!--)[^;{}"']*\{/y;
const CLASS = sticky(`(?:[.#]|::?)${NAME}`);
const WORD = sticky(NAME);
const NUMBER = /[+-]?(?:\d*\.)?\d+(?:e[+-]?\d+)?(?:%|[a-z]+)?/iy;
const COLOUR = /#\w+/y;
const IMPORTANT = /!\s*important/iy;
const BARE_URL = /\((?!\s*["'])/y;
const URL_PIECE = /[^)\\]+|\\[^]?/y;

/** What a block on the stack holds. */
const RULES = 'r';
const DECLARATIONS = 'd';

export class CssLexer extends SpanReader implements Lexer {
  private open = '';
  /** The part of a statement that is being read. A group is an at-rule that holds rules. */
  private part: 'start' | 'selector' | 'value' | 'group' = 'start';
  private url: 'named' | 'inside' | undefined;

  copy(): Lexer {
    return Object.assign(new CssLexer(), this);
  }

  token(line: Line): CodeToken {
    if (this.span) return this.readSpan(line);
    if (this.url === 'inside' && line.skip(URL_PIECE)) return 'quoted';
    this.url = this.url === 'named' && line.skip(BARE_URL) ? 'inside' : undefined;
    if (this.url || line.skip(BLANK)) return 'plain';
    if (line.skip(COMMENT_START)) {
      this.span = '/*';
      return 'comment';
    }
    const token = this.part === 'start' ? this.readStart(line) : undefined;
    return token ?? (this.part === 'selector' ? readSelector(line) : this.readValue(line)) ?? this.readMark(line);
  }

  private get isAmongDeclarations(): boolean {
    return this.open.endsWith(DECLARATIONS);
  }

  private readStart(line: Line): CodeToken | undefined {
    const rule = line.take(AT_RULE);
    if (rule !== undefined) {
      this.part = HOLDS_RULES.test(rule) ? 'group' : 'value';
      return 'control';
    }
    const isProperty = this.isAmongDeclarations && !line.sees(NESTED_RULE) && line.skip(PROPERTY);
    this.part = isProperty ? 'value' : 'selector';
    return isProperty ? 'css-property' : undefined;
  }

  private readValue(line: Line): CodeToken | undefined {
    if (line.skip(NUMBER)) return 'number';
    if (line.skip(COLOUR)) return 'css-value';
    if (line.skip(IMPORTANT)) return 'keyword';
    const word = line.take(WORD);
    if (word === undefined) return undefined;
    if (line.next !== '(') return word.startsWith('--') || line.next === ':' ? 'css-property' : 'css-value';
    if (word.toLowerCase() === 'url') this.url = 'named';
    return 'function';
  }

  private readMark(line: Line): CodeToken {
    const mark = line.takeOne();
    if (mark === '"' || mark === "'") {
      this.span = mark;
      return 'quoted';
    }
    const holdsRules = this.part === 'group' && !this.isAmongDeclarations;
    if (mark === '{') this.open = pushed(this.open, holdsRules ? RULES : DECLARATIONS);
    else if (mark === '}') this.open = this.open.slice(0, -1);
    if ('{};'.includes(mark)) this.part = 'start';
    return 'plain';
  }
}

function readSelector(line: Line): CodeToken | undefined {
  if (line.skip(NUMBER)) return 'number';
  if (line.skip(CLASS)) return 'css-class';
  return line.skip(WORD) ? 'css-tag' : undefined;
}
