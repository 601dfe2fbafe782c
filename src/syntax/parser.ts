import { compact } from './compact';
import { Cursor } from './cursor';
import { checkDirective, directiveIn } from './directives';
import { readTrivia } from './head';
import { LineIndex } from './lines';
import { refusalOf } from './refusal';
import { readMessage, type Message } from './request';
import { isNodeBlock, isScript, readScript, refuseNodeBlock } from './scripts';
import { Shift } from './shift';
import { isTrivia, readBlocks, slice, type SourceLine } from './source-line';
import { importIn, isPastedResponse, runIn } from './statements';
import { endOfTail, readTail } from './tail';
import type { Directive, HttpDocument, ImportNode, RequestNode, RunNode, ScriptNode, Span, Token } from './tree';
import { unchangedBlocks } from './unchanged';

/** Linear in the length of the text, and never throws: mistakes become problems. */
export function parse(text: string): HttpDocument {
  const refusal = refusalOf(text);
  if (refusal) return refusal;
  const parser = new Parser(text);
  parser.read(0, text.length);
  return parser.finish();
}

/** Gives what `parse` would. No block depends on another, so only those that an edit has touched are read again. */
export function reparse(text: string, previous: HttpDocument): HttpDocument {
  if (previous.requests.length === 0 || refusalOf(text)) return parse(text);
  const { before, after } = unchangedBlocks(text, previous);
  const growth = text.length - previous.text.length;
  const parser = new Parser(text);
  parser.takeOver(previous, 0, before, 0);
  parser.read(before, after + growth);
  parser.takeOver(previous, after, Infinity, growth);
  return parser.finish();
}

/** What stands above a request line. */
interface Preamble {
  start?: number;
  title?: Token;
  readonly directives: Directive[];
  readonly scripts: ScriptNode[];
  /** The first line that is neither a request nor a comment. */
  stray?: SourceLine;
  /** How many problems there were before it. */
  readonly problemCount: number;
}

class Parser {
  private readonly lines: LineIndex;
  private readonly cursor: Cursor;
  private readonly requests: RequestNode[] = [];
  private readonly imports: ImportNode[] = [];
  private readonly runs: RunNode[] = [];
  private readonly keyCounts = new Map<string, number>();

  constructor(private readonly text: string) {
    this.lines = new LineIndex(text);
    this.cursor = new Cursor(text);
  }

  /** Both offsets are where a block starts, or the text ends. */
  read(from: number, to: number): void {
    const { cursor, text, lines } = this;
    for (const block of readBlocks(text, lines, lines.lineAt(from))) {
      cursor.enter(block);
      while (cursor.peek()) this.readStatement();
      if (block.end >= to) return;
    }
  }

  /** Adds the nodes of an earlier parse that start between two of its offsets. */
  takeOver(previous: HttpDocument, from: number, to: number, distance: number): void {
    const shift = new Shift(distance);
    const take = <Node extends Span>(nodes: readonly Node[], into: Node[], move: (node: Node) => Node): void => {
      for (const node of nodes) if (node.start >= from && node.start < to) into.push(move(node));
    };
    take(previous.requests, this.requests, (request) => {
      const key = this.uniqueKey(request.name, request.title, request);
      return distance === 0 && key === request.key ? request : shift.request(request, key);
    });
    take(previous.variables, this.cursor.variables, shift.definition);
    take(previous.imports, this.imports, shift.withPath);
    take(previous.runs, this.runs, shift.run);
    take(previous.problems, this.cursor.problems, shift.problem);
  }

  finish(): HttpDocument {
    const { cursor, text, lines, requests, imports, runs } = this;
    const problems = cursor.problems.sort((a, b) => a.start - b.start);
    return { text, lines, requests, variables: cursor.variables, imports, runs, problems };
  }

  /** Reads up to the end of the next request, or of the block if it has none. */
  private readStatement(): void {
    const { cursor } = this;
    const preamble: Preamble = { directives: [], scripts: [], problemCount: cursor.problems.length };
    const isSeparated = cursor.position === 0;
    this.readSeparators(preamble);
    for (let line = cursor.peek(); line; line = cursor.peek()) {
      if (line.kind === 'comment' || line.kind === 'text') preamble.start ??= line.start;
      if (this.readPreambleLine(preamble, line)) continue;
      const message = readMessage(cursor, line);
      if (message) {
        if (!isSeparated)
          cursor.report(
            'hint',
            'missing-separator',
            line,
            'A new request starts here. Other clients need `###` before it.',
          );
        this.addRequest(preamble, message);
        return;
      }
      preamble.stray ??= line;
      cursor.position++;
    }
    this.addImports(preamble.directives);
    if (preamble.stray) {
      cursor.report(
        'error',
        'invalid-request-line',
        preamble.stray,
        'This is not a request. Write a method and a URL, such as `GET https://example.com`, or start a comment with `#`.',
      );
    } else if (preamble.scripts[0]) {
      cursor.report(
        'error',
        'stray-text',
        preamble.scripts[0],
        'This script never runs: a `<` script goes above its request line.',
      );
    }
  }

  /** Separators directly below each other are one, so a title may have a rule of `#` under it. */
  private readSeparators(preamble: Preamble): void {
    const { cursor } = this;
    for (let line = cursor.peek(); line?.kind === 'separator'; line = cursor.peek(++cursor.position)) {
      preamble.start ??= line.start;
      const directive = directiveIn(line);
      if (directive) preamble.directives.push(directive);
      else preamble.title = titleIn(line) ?? preamble.title;
    }
  }

  /** False if the line can only be a request line or a mistake. */
  private readPreambleLine(preamble: Preamble, line: SourceLine): boolean {
    const { cursor } = this;
    if (isTrivia(line)) {
      readTrivia(cursor, line, preamble.directives);
      cursor.position++;
    } else if (isScript(line, '<')) {
      preamble.scripts.push(readScript(cursor, line));
    } else if (isNodeBlock(line)) {
      refuseNodeBlock(cursor, line);
    } else if (isPastedResponse(line)) {
      cursor.skipBlock();
    } else {
      const imported = importIn(line);
      const run = runIn(line);
      if (imported) this.imports.push(imported);
      else if (run) this.runs.push(run);
      else return false;
      cursor.position++;
    }
    return true;
  }

  private addRequest(preamble: Preamble, message: Message): void {
    const { cursor } = this;
    const directives =
      message.directives.length > 0 ? preamble.directives.concat(message.directives) : preamble.directives;
    for (const directive of directives) checkDirective(cursor, directive);
    this.addImports(directives);
    if (preamble.stray)
      cursor.report('warning', 'stray-text', preamble.stray, 'This text is ignored. Start a comment with `#`.');
    const messageEnd = this.endOfText(cursor.position);
    const tail = readTail(cursor);
    const name = directives.findLast(({ key, value }) => key === 'name' && value.text !== '')?.value;
    this.requests.push({
      start: preamble.start ?? message.requestLine.start,
      end: Math.max(messageEnd, message.body?.end ?? 0, endOfTail(tail)),
      key: this.uniqueKey(name, preamble.title, message),
      identity: {},
      requestLine: message.requestLine,
      title: preamble.title,
      name,
      method: message.method,
      methodSpan: message.methodSpan,
      url: compact(message.url),
      version: message.version,
      headers: compact(message.headers),
      body: message.body,
      curl: message.curl,
      directives: compact(directives),
      scriptsBefore: compact(preamble.scripts),
      scriptsAfter: compact(tail.scriptsAfter),
      assertions: compact(tail.assertions),
      saves: compact(tail.saves),
      responseLinks: compact(tail.responseLinks),
      problems: compact(cursor.problems.slice(preamble.problemCount)),
    });
  }

  /** Where the last line before a position ends that is not blank. */
  private endOfText(position: number): number {
    let last = position - 1;
    while (this.cursor.lines[last]?.kind === 'blank') last--;
    return this.cursor.lines[last]?.end ?? 0;
  }

  private addImports(directives: readonly Directive[]): void {
    for (const { key, start, end, value } of directives) {
      if (key === 'import' && value.text !== '') this.imports.push({ start, end, path: value });
    }
  }

  private uniqueKey(name: Token | undefined, title: Token | undefined, { method, url }: Message): string {
    const base = (name ?? title)?.text ?? `${method} ${url[0]?.text ?? ''}`;
    const count = (this.keyCounts.get(base) ?? 0) + 1;
    this.keyCounts.set(base, count);
    // No name holds a line break, so a numbered key cannot meet a written one.
    return count === 1 ? base : `${base}\n${count}`;
  }
}

function titleIn(line: SourceLine): Token | undefined {
  let from = 0;
  let to = line.text.length;
  while (line.text.charAt(from) === '#') from++;
  while (to > from && line.text.charAt(to - 1) === '#') to--;
  // `C#` keeps its sign; a closing rule of them goes.
  const title = slice(line, from, line.text.length - to > 1 ? to : undefined);
  return hasLetterOrDigit(title.text) ? title : undefined;
}

/** The pattern for all of Unicode is slow to compile, so it comes last. */
function hasLetterOrDigit(text: string): boolean {
  return text !== '' && (/[a-z\d]/i.test(text) || /[\p{L}\p{N}]/u.test(text));
}
