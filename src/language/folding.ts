import { readLines } from '../syntax/blocks';
import type { SourceLine } from '../syntax/source-line';
import type { HttpDocument, Span } from '../syntax/tree';

/** Lines count from 0. The first stays visible. */
export interface Fold {
  readonly first: number;
  readonly last: number;
  readonly isComment: boolean;
}

/** Requests, their scripts, the indented blocks of their bodies, and runs of comments or definitions. */
export function foldsOf(document: HttpDocument): Fold[] {
  const { lines, requests } = document;
  const folds = new Map<number, Fold>();
  // An editor has room for one fold on a line, so the first, which is the widest, wins.
  const add = (first: number, last: number, isComment = false): void => {
    if (last > first && !folds.has(first)) folds.set(first, { first, last, isComment });
  };
  const addSpan = ({ start, end }: Span): void => add(lines.lineAt(start), lines.lineAt(end));
  const source = readLines(document.text, lines);

  for (const request of requests) {
    const { requestLine, body, scriptsBefore, scriptsAfter } = request;
    if (source[lines.lineAt(request.start)]?.kind === 'separator') addSpan(request);
    addSpan({ start: requestLine.start, end: request.end });
    for (const script of [...scriptsBefore, ...scriptsAfter]) addSpan(script);
    if (!body) continue;
    addSpan(body);
    for (const [first, last] of indentedBlocks(source, lines.lineAt(body.start), lines.lineAt(body.end)))
      add(first, last);
  }

  for (const definition of document.variables) addSpan(definition);
  let runStart = 0;
  source.forEach(({ kind }, line) => {
    if (source[line + 1]?.kind === kind) return;
    if (kind === 'comment' || kind === 'definition') add(runStart, line, kind === 'comment');
    runStart = line + 1;
  });
  return [...folds.values()].sort((a, b) => a.first - b.first);
}

/** Each line with the more indented lines below it. */
function indentedBlocks(source: readonly SourceLine[], from: number, to: number): [first: number, last: number][] {
  const blocks: [number, number][] = [];
  const open: { first: number; indent: number }[] = [];
  let last = from;
  const closeDownTo = (indent: number): void => {
    const kept = open.findLastIndex((block) => block.indent < indent) + 1;
    for (const { first } of open.splice(kept)) blocks.push([first, last]);
  };
  source.slice(from, to + 1).forEach(({ kind, start, rawStart }, index) => {
    if (kind === 'blank') return;
    closeDownTo(start - rawStart);
    last = from + index;
    open.push({ first: last, indent: start - rawStart });
  });
  closeDownTo(0);
  return blocks;
}
