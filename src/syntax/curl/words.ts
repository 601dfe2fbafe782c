import type { Span, Token } from '../tree';

export interface ShellProblem extends Span {
  readonly isFatal: boolean;
  /** The command means the same without it. */
  readonly isIgnored?: boolean;
  readonly message: string;
}

export interface ShellCommand {
  readonly words: readonly Token[];
  readonly problems: readonly ShellProblem[];
  /** Where the command ends in the text. */
  readonly end: number;
}

type Shell = 'posix' | 'cmd' | 'powershell';

const CONTINUATION: Record<Shell, string> = { posix: '\\', cmd: '^', powershell: '`' };
const LETTER_ESCAPES: Record<string, string> = {
  n: '\n',
  r: '\r',
  t: '\t',
  a: '\x07',
  b: '\b',
  f: '\f',
  v: '\v',
  e: '\x1b',
};
const LINE_END = /[^\S\r\n]*(?:\r\n?|\n)/y;
const PLACEHOLDER = /\{\{[^{}\r\n'"]*(?:\{\{[^{}\r\n'"]*\}\}[^{}\r\n'"]*)*\}\}/y;
const BYTE_ESCAPES = /(?:\\x[\da-fA-F]{1,2}|\\[0-7]{1,3})+/y;
const UNICODE_ESCAPE = /\\u[\da-fA-F]{1,4}|\\U[\da-fA-F]{1,8}/y;
const NEXT_LINE_IS_OPTION = /(?:\r\n?|\n)[^\S\r\n]*(?=--?[A-Za-z])/y;
const COMMENT_LINE = /[^\S\r\n]*(?:#|\/\/)[^\r\n]*(?:\r\n?|\n)/y;

/** Splits the command that starts at `start` into words, as the shell that it was written for would. */
export function splitWords(text: string, start: number, limit: number): ShellCommand {
  return new WordReader(text, start, limit).read();
}

function shellOf(text: string, start: number, limit: number): Shell {
  const firstLine = /^[^\r\n]*/.exec(text.slice(start, limit))?.[0].trimEnd() ?? '';
  if (firstLine.endsWith(' ^') || firstLine.includes(' ^"')) return 'cmd';
  if (firstLine.endsWith(' `')) return 'powershell';
  return /^curl\.exe/i.test(firstLine) && !firstLine.endsWith('\\') ? 'powershell' : 'posix';
}

class WordReader {
  private readonly shell: Shell;
  private readonly words: Token[] = [];
  private readonly problems: ShellProblem[] = [];
  private at: number;

  constructor(
    private readonly text: string,
    start: number,
    private readonly limit: number,
  ) {
    this.at = start;
    this.shell = shellOf(text, start, limit);
  }

  read(): ShellCommand {
    while (this.skipSpace()) {
      const start = this.at;
      if (this.take(/(?:[|;#]|&&|\d?>)[^\r\n]*/y) !== undefined) {
        const message = 'Only the curl command is sent; the shell syntax after it is ignored.';
        if (this.text.charAt(start) !== '#' && this.at > start + 1)
          this.problems.push({ start, end: this.at, message, isFatal: false, isIgnored: true });
        break;
      }
      const text = this.shell === 'cmd' ? this.readCmdWord() : this.readWord();
      this.at = Math.min(this.at, this.limit);
      this.words.push({ text, start, end: this.at });
    }
    return { words: this.words, problems: this.problems, end: Math.min(this.at, this.limit) };
  }

  private get character(): string {
    return this.at < this.limit ? this.text.charAt(this.at) : '';
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const taken = pattern.exec(this.text)?.[0];
    if (taken === undefined || this.at + taken.length > this.limit) return undefined;
    this.at += taken.length;
    return taken;
  }

  private takeContinuation(): boolean {
    if (this.character !== CONTINUATION[this.shell]) return false;
    this.at++;
    if (this.take(LINE_END) !== undefined || this.at >= this.limit) return true;
    this.at--;
    return false;
  }

  /** False at the end of the command. A line that starts with an option goes on with it even without a backslash. */
  private skipSpace(): boolean {
    for (;;) {
      this.take(/[^\S\r\n]+/y);
      if (this.takeContinuation()) while (this.take(COMMENT_LINE) !== undefined);
      else if (this.take(NEXT_LINE_IS_OPTION) === undefined) return /\S/.test(this.character);
    }
  }

  private readWord(): string {
    let word = '';
    while (/\S/.test(this.character)) {
      const start = this.at;
      if (this.takeContinuation()) continue;
      if (this.character === ';' && this.take(/;(?=\s|$)/y) !== undefined) break;
      const placeholder = this.character === '{' ? this.take(PLACEHOLDER) : undefined;
      if (placeholder !== undefined) word += placeholder;
      else if (this.character === "'") word += this.readQuoted("'", start, () => this.readSingleQuoted());
      else if (this.character === '"') word += this.readQuoted('"', start, () => this.readDoubleQuoted());
      else if (this.shell === 'posix' && this.take(/\$(?=')/y))
        word += this.readQuoted("'", start, () => this.readAnsiC());
      else if (this.character === CONTINUATION[this.shell] && this.take(/[\\`](?![\w.])/y)) word += this.next();
      else word += this.readExpandable();
    }
    return word;
  }

  private readQuoted(quote: string, start: number, readPiece: () => string): string {
    let content = '';
    for (this.at++; this.character !== '';) {
      if (this.character !== quote) content += this.take(/\r\n?/y) === undefined ? readPiece() : '\n';
      else if (this.shell === 'powershell' && this.text.charAt(this.at + 1) === quote)
        content += this.text.charAt((this.at += 2) - 1);
      else break;
    }
    if (this.character === '')
      this.problems.push({ start, end: start + 1, isFatal: true, message: `This ${quote} is never closed.` });
    this.at++;
    return content;
  }

  private next(): string {
    const { character } = this;
    this.at++;
    return character;
  }

  private readSingleQuoted(): string {
    return this.take(/[^'\r\n]+/y) ?? this.next();
  }

  private readDoubleQuoted(): string {
    if (this.takeContinuation()) return '';
    if (this.take(/\\(?=")/y)) return this.next();
    if (this.shell === 'posix' && this.take(/\\(?=[$`\\])/y)) return this.next();
    if (this.shell === 'powershell' && this.take(/`/y)) return this.readEscapedLetter('');
    return this.take(PLACEHOLDER) ?? this.take(/[^"\\`${\r\n]+/y) ?? this.readExpandable();
  }

  private readExpandable(): string {
    const start = this.at;
    const variable = this.character === '$' ? this.take(/\$(?:\{\w+\}|[A-Z][A-Z\d_]*\b|\()/y) : undefined;
    if (variable === undefined) return this.next();
    this.report(
      start,
      `No shell expands ${variable} here, so it is sent as written. Use {{$processEnv NAME}} for a process variable.`,
      false,
    );
    return variable;
  }

  private readEscapedLetter(prefixIfUnknown: string): string {
    const letter = this.next();
    return LETTER_ESCAPES[letter] ?? (/['"\\?]/.test(letter) ? letter : prefixIfUnknown + letter);
  }

  /** One piece of bash's `$'…'`. */
  private readAnsiC(): string {
    const start = this.at;
    if (this.character !== '\\') return this.take(/[^'\\\r\n]+/y) ?? this.next();
    const unicode = this.take(UNICODE_ESCAPE);
    if (unicode) return String.fromCodePoint(Math.min(parseInt(unicode.slice(2), 16), 0x10ffff));
    const escapes = this.take(BYTE_ESCAPES);
    if (!escapes) {
      this.at++;
      return this.readEscapedLetter('\\');
    }
    const codes = escapes.split('\\').slice(1);
    const bytes = Uint8Array.from(codes, (code) =>
      code.startsWith('x') ? parseInt(code.slice(1), 16) : parseInt(code, 8),
    );
    try {
      return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      this.report(
        start,
        'These bytes are not UTF-8 text. Put binary data in a file and send it with --data-binary @file.',
        true,
      );
      return '';
    }
  }

  /** cmd removes its carets first; then curl's own start-up code reads the quotes and backslashes. */
  private readCmdWord(): string {
    const start = this.at;
    let word = '';
    let cmdQuoted = false;
    let quoted = false;
    let backslashes = 0;
    while (this.character !== '' && !/[\r\n]/.test(this.character) && (quoted || /\S/.test(this.character))) {
      if (!cmdQuoted && this.takeContinuation()) {
        // A caret, a line end and an empty line stand for a line break in the argument.
        if (quoted && this.take(/\r\n?|\n/y)) word += '\n';
        continue;
      }
      const isEscaped = !cmdQuoted && this.take(/\^/y) !== undefined;
      const character = this.next();
      if (character === '"') {
        const isDoubled = backslashes % 2 === 0 && quoted && this.take(/"/y) !== undefined;
        if (!isEscaped && !isDoubled) cmdQuoted = !cmdQuoted;
        word = word.slice(0, word.length - Math.ceil(backslashes / 2));
        if (backslashes % 2 === 1 || isDoubled) word += '"';
        else quoted = !quoted;
      } else {
        word += character;
      }
      backslashes = character === '\\' ? backslashes + 1 : 0;
    }
    if (quoted) this.report(start, 'This " is never closed.', true);
    return word;
  }

  private report(start: number, message: string, isFatal: boolean): void {
    this.problems.push({ start, end: Math.min(this.at, this.limit), isFatal, message });
  }
}
