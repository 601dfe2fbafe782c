import type { Cursor } from './cursor';
import { directiveIn } from './directives';
import { readTrivia } from './head';
import { FENCE_SEPARATOR } from './markdown';
import { isActing, leadsCommentedRequest } from './misplaced';
import { readRunLine } from './run-line';
import { isNodeBlock, isScript, readScript, refuseNodeBlock } from './scripts';
import { isTrivia, slice, type SourceLine } from './source-line';
import { importIn, isPastedResponse } from './statements';
import { isAssertion, isPlainlyAction, readPastedResponse } from './tail';
import type { Directive, ImportNode, ProblemCode, RunNode, ScriptNode, Span, Token } from './tree';

/** These decide whether or how often something is sent, or whether it passes. */
const DECISIVE_DIRECTIVES = new Set(['disabled', 'loop', 'note', 'sha256']);
const NOT_FOR_RUN = 'This does not apply to a `run` line. Move it to the request that is run.';
const NO_REQUEST = 'This never runs, because its block has no request. Move it below the request that it is for.';

/** What stands above a request line, or fills a block that has none. */
export class Preamble {
  start: number | undefined;
  title: Token | undefined;
  /** The first `###` line. */
  separator: SourceLine | undefined;
  /** The first line that is neither a request nor a comment. */
  stray: SourceLine | undefined;
  /** It has a statement of its own, or starts a Markdown fence, so it cannot be the rest of the body above. */
  standsApart = false;
  readonly directives: Directive[] = [];
  readonly scripts: ScriptNode[] = [];
  /** The `??` lines, which run for the request below them. */
  readonly assertions: SourceLine[] = [];
  /** How many problems there were before it. */
  readonly problemCount: number;
  /** The directives since the last `run` line, without those of requests that are commented out. */
  private pending: Directive[] = [];
  private lastRun: RunNode | undefined;

  constructor(
    private readonly cursor: Cursor,
    private readonly imports: ImportNode[],
    private readonly runs: RunNode[],
  ) {
    this.problemCount = cursor.problems.length;
    // Separators directly below each other are one, so a title may have a rule of `#` under it.
    for (let line = cursor.peek(); line?.kind === 'separator'; line = cursor.peek(++cursor.position)) {
      this.start ??= line.start;
      this.separator ??= line;
      this.standsApart ||= line.text === FENCE_SEPARATOR;
      const directive = directiveIn(line);
      if (directive) this.directives.push(directive);
      else this.title = titleIn(line) ?? this.title;
      if (directive) this.pending.push(directive);
    }
  }

  /** False if the line can only be a request line or a mistake. */
  read(line: SourceLine): boolean {
    const { cursor } = this;
    if (line.kind === 'comment' || line.kind === 'text') this.start ??= line.start;
    if (isTrivia(line)) {
      const directive = readTrivia(cursor, line, this.directives);
      if (directive && !leadsCommentedRequest(cursor, cursor.position)) this.pending.push(directive);
      cursor.position++;
    } else if (isScript(line, '<')) {
      this.scripts.push(readScript(cursor, line));
    } else if (isNodeBlock(line)) {
      refuseNodeBlock(cursor, line);
    } else if (isAssertion(line) || isPlainlyAction(line)) {
      this.readAction(line);
    } else if (isPastedResponse(line)) {
      this.standsApart ||= !this.stray;
      readPastedResponse(cursor, undefined);
    } else {
      if (!this.readStatement(line)) return false;
      this.standsApart ||= !this.stray;
      cursor.position++;
    }
    return true;
  }

  /** Reports what is left without a request. */
  endWithoutRequest(): void {
    const { cursor, stray, scripts } = this;
    for (const line of this.assertions) cursor.report('error', 'never-runs', line, NO_REQUEST);
    for (const directive of this.pending) {
      if (directive.key !== 'sha256') continue;
      if (this.lastRun) this.refuseRun('never-runs', directive, NOT_FOR_RUN);
      else cursor.report('error', 'never-runs', directive, NO_REQUEST);
    }
    if (stray) {
      const message =
        'This is not a request. Write a method and a URL, such as `GET https://example.com`, or start a comment with `#`.';
      cursor.report('error', 'invalid-request-line', stray, message);
    } else if (scripts[0]) {
      const message = 'This script never runs: a `<` script goes above its request line.';
      cursor.report('error', 'stray-text', scripts[0], message);
    }
  }

  /** A handler, assertion or save, which belongs below a request. */
  private readAction(line: SourceLine): void {
    const { cursor } = this;
    let span: Span = line;
    if (isScript(line, '>')) span = readScript(cursor, line);
    else cursor.position++;
    if (this.lastRun) this.refuseRun('never-runs', span, NOT_FOR_RUN);
    else if (isAssertion(line)) this.assertions.push(line);
    else cursor.report('error', 'never-runs', span, 'This never runs here. Move it below the request that it is for.');
  }

  private readStatement(line: SourceLine): boolean {
    const imported = importIn(line);
    if (imported) return this.imports.push(imported) > 0;
    const run = readRunLine(line);
    if (!run) return false;
    if ('mistake' in run) this.refuse('invalid-run', line, run.mistake, run.meant);
    else this.addRun(run);
    return true;
  }

  private addRun(run: RunNode): void {
    this.runs.push((this.lastRun = run));
    for (const line of this.assertions.splice(0)) this.refuseRun('never-runs', line, NOT_FOR_RUN);
    for (const directive of this.pending) {
      if (!isActing(directive) || directive.key === 'import' || directive.key === 'name') continue;
      const message = `@${directive.name.text} does not apply to the \`run\` line below it. Move it to the request that it is for.`;
      if (DECISIVE_DIRECTIVES.has(directive.key)) this.refuseRun('never-runs', directive, message);
      else this.cursor.report('warning', 'misplaced-directive', directive, message, run.target.text);
    }
    this.pending = [];
  }

  /** The line is not run, since it would run without what was meant for it. */
  private refuseRun(code: ProblemCode, span: Span, message: string): void {
    if (this.runs.at(-1) === this.lastRun) this.runs.pop();
    this.refuse(code, span, message, this.lastRun?.target.text);
  }

  private refuse(code: ProblemCode, { start, end }: Span, message: string, subject?: string): void {
    this.cursor.looseProblems.push({ severity: 'error', code, start, end, message, subject });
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
