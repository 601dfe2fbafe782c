import { pushed, type Lexer, type Line } from './lexer';
import { SpanReader } from './spans';
import type { CodeToken } from './tokens';

const wordsOf = (list: string, token: CodeToken): [string, CodeToken][] => list.split(' ').map((word) => [word, token]);

const WORDS = new Map([
  ...wordsOf('await break case catch continue default do else export finally for if import return', 'control'),
  ...wordsOf('switch throw try while with yield debugger', 'control'),
  ...wordsOf('async class const delete extends function in instanceof let new static typeof var void', 'storage'),
  ...wordsOf('true false null undefined NaN Infinity this super', 'keyword'),
]);
/** Keywords only where they stand between two things. */
const JOINING_WORD = /^(as|from|of)$/;
const JOINED = /\s+[\w$"'[]|["']/y;
const HAS_CONDITION = /^(if|for|while|with)$/;
const BLANK = /\s+/y;
const WORD = /#?[a-zA-Z_$\u00a1-\uffff][\w$\u00a1-\uffff]*/y;
const CALL = /\s*\(/y;
const NUMBER = /0[box][\da-f_]+n?|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d+)?n?/iy;
const COMMENT_START = /\/[/*]|^#!/y;
const REGEXP_START = /(?<!<)\//y;
const REGEXP_PIECE = /[^/\\[\]]+|\\[^]?|\/[a-z]*|[[\]]/y;
const TEMPLATE_PIECE = /[^`\\$]+|\\[^]?|\$\{?|`/y;
const DOUBLED = /\+\+|--/y;
const SPREAD = /\.\.\./y;

/** Beside `(` and `{` on the stack: the parenthesis of a condition, and the `${` of a template. */
const CONDITION = '?';
const SUBSTITUTION = '$';

export class JavaScriptLexer extends SpanReader implements Lexer {
  private open = '';
  private isInTemplate = false;
  private regexp: 'pattern' | 'class' | undefined;
  /** After a value, a slash divides; anywhere else it starts a regular expression. */
  private previous: 'value' | 'dot' | 'conditional' | 'other' = 'other';

  copy(): Lexer {
    return Object.assign(new JavaScriptLexer(), this);
  }

  override startLine(): void {
    super.startLine();
    this.regexp = undefined;
  }

  token(line: Line): CodeToken {
    if (this.span) return this.readSpan(line);
    if (this.isInTemplate) return this.readTemplate(line);
    if (this.regexp) return this.readRegExp(line);
    const word = line.take(WORD);
    if (word !== undefined) return this.classify(word, line);
    if (line.skip(BLANK)) return 'plain';
    if (line.skip(NUMBER)) return this.value('number');
    const comment = line.take(COMMENT_START);
    if (comment !== undefined) {
      this.span = comment === '/*' ? comment : '//';
      return 'comment';
    }
    if (this.previous !== 'value' && line.skip(REGEXP_START)) {
      this.regexp = 'pattern';
      return this.value('regexp');
    }
    return line.skip(DOUBLED) ? 'plain' : this.readMark(line.take(SPREAD) ?? line.takeOne());
  }

  private classify(word: string, line: Line): CodeToken {
    const token = this.previous === 'dot' ? undefined : WORDS.get(word);
    if (token === 'keyword') return this.value(token);
    if (token || (this.previous !== 'dot' && JOINING_WORD.test(word) && line.sees(JOINED))) {
      this.previous = HAS_CONDITION.test(word) ? 'conditional' : 'other';
      return token ?? 'control';
    }
    return this.value(line.sees(CALL) ? 'function' : 'variable');
  }

  private readMark(mark: string): CodeToken {
    const { previous } = this;
    this.previous = mark === '.' ? 'dot' : mark === ']' ? 'value' : 'other';
    if (mark === '"' || mark === "'" || mark === '`') {
      if (mark === '`') this.isInTemplate = true;
      else this.span = mark;
      return this.value('quoted');
    }
    if (mark === '{' || mark === '(') {
      this.open = pushed(this.open, mark === '(' && previous === 'conditional' ? CONDITION : mark);
    } else if (mark === '}' || mark === ')') {
      const closed = this.open.at(-1);
      this.open = this.open.slice(0, -1);
      if (closed === '(') this.previous = 'value';
      this.isInTemplate = closed === SUBSTITUTION;
    }
    return this.isInTemplate ? 'storage' : 'plain';
  }

  private readRegExp(line: Line): CodeToken {
    const [mark] = line.take(REGEXP_PIECE) ?? '';
    if (mark === '[') this.regexp = 'class';
    else if (mark === ']') this.regexp = 'pattern';
    else if (mark === '/' && this.regexp === 'pattern') this.regexp = undefined;
    return 'regexp';
  }

  private readTemplate(line: Line): CodeToken {
    const piece = line.take(TEMPLATE_PIECE);
    this.isInTemplate = piece !== '`' && piece !== '${';
    if (piece !== '${') return this.value('quoted');
    this.open = pushed(this.open, SUBSTITUTION);
    this.previous = 'other';
    return 'storage';
  }

  private value(token: CodeToken): CodeToken {
    this.previous = 'value';
    return token;
  }
}
