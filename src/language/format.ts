import { readLines } from '../syntax/blocks';
import { directiveIn } from '../syntax/directives';
import { isIndented, type SourceLine } from '../syntax/source-line';
import { isPastedResponse } from '../syntax/statements';
import { isTailLine } from '../syntax/tail';
import type { HttpDocument, RequestNode, Span } from '../syntax/tree';
import { endOfCutBody } from './cut-body';
import { lineEndOf, type Replacement } from './places';
import { headerNamed } from './problems/headers';
import { headEndOf } from './templates';

/**
 * Lays out what surrounds the content: request lines, headers, definitions, directives, separators and blank lines.
 * Bodies, scripts, curl commands, values over several lines, pasted responses and requests with an error keep every byte.
 */
export function format(document: HttpDocument, indent: string): Replacement[] {
  const { text, lines } = document;
  const layout = new Layout(document, indent);
  const lineEnd = lineEndOf(text);
  const replacements: Replacement[] = [];
  const replace = (start: number, end: number, wanted: string): void => {
    if (text.slice(start, end) !== wanted) replacements.push({ start, end, text: wanted });
  };
  let previous: number | undefined;
  layout.source.forEach((line, number) => {
    if (line.kind === 'blank' && !layout.isKept(number)) return;
    const gap = previous === undefined ? '' : lineEnd.repeat(1 + layout.blankLinesBetween(previous, number));
    if (!layout.isOpenEnded(previous))
      replace(previous === undefined ? (layout.source[0]?.rawStart ?? 0) : lines.endOf(previous), line.rawStart, gap);
    replace(line.rawStart, lines.endOf(number), layout.textOf(number, line));
    previous = number;
  });
  if (previous !== undefined && !layout.isOpenEnded(previous)) replace(lines.endOf(previous), text.length, lineEnd);
  return replacements;
}

/** What each line should look like, by its number. */
class Layout {
  readonly source: readonly SourceLine[];
  private readonly kept = new Set<number>();
  private readonly rewritten = new Map<number, string>();
  /** The lines below which the blank lines stay as they are. */
  private readonly openEnded = new Set<number>();
  /** The first lines of bodies that follow their head directly. */
  private readonly needBlankAbove = new Set<number>();

  constructor(
    private readonly document: HttpDocument,
    private readonly indent: string,
  ) {
    this.source = readLines(document.text, document.lines);
    for (const definition of document.variables) {
      const { name, value } = definition;
      const operator = document.text.slice(name.end, value.start).trim();
      if (/[\r\n]/.test(value.text)) this.keep(definition);
      else this.rewrite(definition, `@${name.text} ${operator} ${value.text}`);
    }
    for (const request of document.requests) this.layOutRequest(request);
    this.keepForeignText();
  }

  isKept(number: number): boolean {
    return this.kept.has(number);
  }

  isOpenEnded(number: number | undefined): boolean {
    return number !== undefined && this.openEnded.has(number);
  }

  textOf(number: number, line: SourceLine): string {
    if (this.kept.has(number)) return line.raw;
    if (line.kind === 'separator') return line.text.replace(/^(#+)\s*(?=[^#\s])/, '$1 ');
    return this.rewritten.get(number) ?? line.raw.trimEnd();
  }

  blankLinesBetween(above: number, below: number): number {
    if (below === above + 1 && this.kept.has(below) && this.source[below]?.kind === 'separator') return 0;
    const opensBlock = this.source[below]?.kind === 'separator' && this.source[above]?.kind !== 'separator';
    return below > above + 1 || opensBlock || this.needBlankAbove.has(below) ? 1 : 0;
  }

  private layOutRequest(request: RequestNode): void {
    const { lines } = this.document;
    const { body, curl, requestLine, problems } = request;
    if (dependsOnGapBelow(request, this.document)) this.openEnded.add(lines.lineAt(request.end));
    const cut = problems.find(({ code }) => code === 'cut-body');
    if (cut) this.keep({ start: request.start, end: endOfCutBody(cut, this.document) });
    if (problems.some(({ severity }) => severity === 'error')) return this.keep(request);
    for (const directive of request.directives) {
      const line = this.source[lines.lineAt(directive.start)];
      if (line?.kind !== 'comment' || !directiveIn(line)) continue;
      const { name, value } = directive;
      const equals = this.document.text.slice(name.end, value.start).includes('=') ? ' =' : '';
      this.rewrite(directive, `${line.text.startsWith('#') ? '#' : '//'} @${name.text}${equals} ${value.text}`);
    }
    for (const script of [...request.scriptsBefore, ...request.scriptsAfter]) if ('code' in script) this.keep(script);
    for (const assertion of request.assertions) this.rewrite(assertion, `?? ${assertion.text}`);
    if (curl) return this.keep({ start: requestLine.start, end: request.end });
    this.layOutHead(request);
    if (!body) return;
    this.keep(body);
    const first = lines.lineAt(body.start);
    const firstLine = this.source[first];
    // After a blank line, `>> text` would no longer be text.
    if (first === lines.lineAt(headEndOf(request)) + 1 && firstLine && !isTailLine(firstLine))
      this.needBlankAbove.add(first);
  }

  private layOutHead({ requestLine, method, methodSpan, url, version, headers }: RequestNode): void {
    const { lines, text } = this.document;
    const pieces = [...url, ...(version ? [version] : [])];
    const target = url.filter(({ end }) => end <= requestLine.end);
    const words = [
      methodSpan && method,
      text.slice(target[0]?.start ?? 0, target.at(-1)?.end ?? 0),
      version && version.end <= requestLine.end ? version.text : undefined,
    ];
    // Of several versions, the tree has only the last.
    const isWhole = Math.max(...pieces.map(({ end }) => (end <= requestLine.end ? end : 0))) === requestLine.end;
    if (isWhole) this.rewrite(requestLine, words.filter(Boolean).join(' '));
    const continuations = pieces.filter(({ start }) => start > requestLine.end);
    for (const header of headers) {
      const [first, ...folded] = header.value;
      const line = this.source[lines.lineAt(header.start)];
      continuations.push(...folded);
      if (header.name && line?.text.includes(':', header.name.text.length))
        this.rewrite(header, `${header.name.text}: ${first?.text ?? ''}`);
    }
    for (const piece of continuations) {
      const line = this.source[lines.lineAt(piece.start)];
      if (line && (isIndented(line) || /^[?&]/.test(line.text))) this.rewrite(piece, this.indent + line.text);
    }
  }

  /** Pasted responses, and whatever the parser could not read, to the end of their block. */
  private keepForeignText(): void {
    const { lines, problems } = this.document;
    const broken = new Set(problems.filter((one) => one.severity === 'error').map(({ start }) => lines.lineAt(start)));
    let from: number | undefined;
    this.source.forEach((line, number) => {
      if (line.kind === 'separator') from = undefined;
      else if (broken.has(number) || (isPastedResponse(line) && !this.kept.has(number))) from ??= number;
      if (from === undefined || line.kind === 'blank') return;
      for (; from <= number; from++) this.kept.add(from);
    });
  }

  private rewrite({ start }: Span, text: string): void {
    this.rewritten.set(this.document.lines.lineAt(start), text.trimEnd());
  }

  private keep({ start, end }: Span): void {
    const { lines } = this.document;
    for (let number = lines.lineAt(start), last = lines.lineAt(end); number <= last; number++) this.kept.add(number);
  }
}

/**
 * A curl command may run on into blank lines, in a quote or after a continuation mark. And one blank line, but not
 * two, makes a `#` line the body of a text request.
 */
function dependsOnGapBelow(request: RequestNode, { text }: HttpDocument): boolean {
  const { curl, body, problems, end } = request;
  if (curl) return problems.some(({ code }) => code === 'curl') || /[\\^`]/.test(text.charAt(end - 1));
  return !body && /^text\//i.test(headerNamed(request, 'content-type')?.value[0]?.text ?? '');
}
