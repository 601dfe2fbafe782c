import { readBlocks } from './blocks';
import { compact } from './compact';
import { Cursor } from './cursor';
import { cutBodyProblem } from './cut-body';
import { checkDirective } from './directives';
import { droppedHeading } from './dropped-text';
import { LineIndex } from './lines';
import { refuseSecondDigest } from './misplaced';
import { Preamble } from './preamble';
import { refusalOf } from './refusal';
import { readMessage } from './request';
import { Shift } from './shift';
import { slice, type SourceLine } from './source-line';
import { endOfTail, readTail } from './tail';
import type { Directive, HttpDocument, ImportNode, Message, Problem, RequestNode, RunNode, Span, Token } from './tree';
import { opensBlock, unchangedBlocks } from './unchanged';

/** Linear in the length of the text, and never throws: mistakes become problems. */
export function parse(text: string): HttpDocument {
  const refusal = refusalOf(text);
  if (refusal) return refusal;
  const parser = new Parser(text);
  parser.read(0, text.length);
  return parser.finish();
}

/** Gives what `parse` would. Only the blocks that an edit has touched, and those that depend on them, are read again. */
export function reparse(text: string, previous: HttpDocument): HttpDocument {
  if (previous.requests.length === 0 || refusalOf(text)) return parse(text);
  const { before, above, after } = unchangedBlocks(text, previous);
  const growth = text.length - previous.text.length;
  const readFrom = (from: number): HttpDocument => {
    const parser = new Parser(text);
    parser.takeOver(previous, 0, from, 0);
    if (parser.read(from, after + growth)) parser.takeOver(previous, after, Infinity, growth);
    return parser.finish();
  };
  const document = readFrom(before);
  const first = document.requests.find(({ start }) => start >= before);
  return before === 0 || (first?.start === before && opensBlock(first, text)) ? document : readFrom(above);
}

class Parser {
  private readonly lines: LineIndex;
  private readonly cursor: Cursor;
  private readonly requests: RequestNode[] = [];
  private readonly imports: ImportNode[] = [];
  private readonly runs: RunNode[] = [];
  private readonly keyCounts = new Map<string, number>();
  private readonly withdrawn = new Set<Problem>();
  /** Set while nothing but `###` lines and comments has followed the last request's head or body. */
  private unfinished: { separator?: SourceLine } | undefined;

  constructor(private readonly text: string) {
    this.lines = new LineIndex(text);
    this.cursor = new Cursor(text, this.lines);
  }

  /** Both offsets are where a block starts, or the text ends. False if a body ran past the second, and all was read. */
  read(from: number, to: number): boolean {
    const { cursor, text, lines } = this;
    cursor.start(readBlocks(text, lines, lines.lineAt(from)));
    while (cursor.enterNextBlock()) {
      while (cursor.peek()) this.readStatement();
      if (cursor.blockEnd === to && to < text.length) return true;
    }
    return false;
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
    const problems = cursor.problems
      .concat(cursor.looseProblems)
      .filter((problem) => !this.withdrawn.has(problem))
      .sort((a, b) => a.start - b.start);
    return { text, lines, requests, variables: cursor.variables, imports, runs, problems };
  }

  /** Reads up to the end of the next request, or of the block if it has none. */
  private readStatement(): void {
    const { cursor } = this;
    const isSeparated = cursor.position === 0;
    const preamble = new Preamble(cursor, this.imports, this.runs);
    for (let line = cursor.peek(); line; line = cursor.peek()) {
      if (preamble.read(line)) continue;
      const message = readMessage(cursor, line);
      if (message) {
        if (!isSeparated) {
          const advice = 'A new request starts here. Other clients need `###` before it.';
          cursor.report('hint', 'missing-separator', line, advice);
        }
        return this.addRequest(preamble, message);
      }
      preamble.stray ??= line;
      cursor.position++;
    }
    this.addImports(preamble.directives);
    preamble.endWithoutRequest();
    this.refuseCutBody(preamble);
  }

  /** Stops the request above if this block looks like the rest of its body. */
  private refuseCutBody({ separator, stray, standsApart }: Preamble, request?: Message): boolean {
    const { unfinished, requests } = this;
    if (stray || standsApart) this.unfinished = undefined;
    const above = requests.at(-1);
    if (!above || !unfinished || standsApart) return false;
    if (!unfinished.separator && !stray && !request) this.addToLastRequest(droppedHeading(this.cursor, above));
    unfinished.separator ??= separator;
    if (!unfinished.separator || !stray) return false;
    const isAdjacent = this.lines.lineAt(unfinished.separator.start) === this.lines.lineAt(above.end) + 1;
    const problem = cutBodyProblem(above, { separator: unfinished.separator, isAdjacent, stray, request });
    this.addToLastRequest(problem);
    return problem !== undefined;
  }

  /** For what a later block shows. A cut replaces the warnings about the body's end, which it explains. */
  private addToLastRequest(problem: Problem | undefined): void {
    const { cursor, requests } = this;
    const last = requests.at(-1);
    if (!last || !problem) return;
    const symptoms = last.problems.filter(({ code }) => code === 'dropped-text' || code === 'unclosed-multipart');
    if (symptoms.length > 0 && problem.code !== 'cut-body') return;
    for (const symptom of symptoms) this.withdrawn.add(symptom);
    cursor.looseProblems.push(problem);
    requests[requests.length - 1] = {
      ...last,
      problems: [...last.problems.filter((one) => !symptoms.includes(one)), problem],
    };
  }

  private addRequest(preamble: Preamble, message: Message): void {
    const { cursor } = this;
    const isRest = this.refuseCutBody(preamble, message);
    if (preamble.stray) {
      const verdict = isRest ? 'This text seems to be part of the body above, not a request.' : 'This text is ignored.';
      cursor.report(
        isRest ? 'error' : 'warning',
        'stray-text',
        preamble.stray,
        `${verdict} Start a comment with \`#\`.`,
      );
    }
    const messageEnd = this.endOfText(cursor.position);
    this.unfinished = cursor.peek(cursor.afterTrivia()) ? undefined : {};
    const tail = readTail(cursor);
    const directives = preamble.directives.concat(message.directives, tail.directives);
    for (const directive of directives) checkDirective(cursor, directive);
    if (directives.length > 1) refuseSecondDigest(cursor, directives);
    this.addImports(directives);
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
      isOpenEnded: message.isOpenEnded,
      directives: compact(directives),
      scriptsBefore: compact(preamble.scripts),
      scriptsAfter: compact(tail.scriptsAfter),
      assertions: compact(preamble.assertions.map((line) => slice(line, 2)).concat(tail.assertions)),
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
