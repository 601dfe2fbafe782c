import { formatJsonPath, type PathKey } from '../../query/format-path';
import { urlAsWritten } from '../../syntax/request-templates';
import type { HttpDocument, RequestNode } from '../../syntax/tree';

export interface Insertion {
  readonly offset: number;
  readonly text: string;
}

/** The insertions that add a line to a request; none if the line is there already. */
export interface RequestEdit {
  readonly line: string;
  readonly insertions: readonly Insertion[];
}

/** A part of a response, as a placeholder names it after `response.`, and what to call its variable. */
export interface Capture {
  readonly selector: string;
  readonly name: string;
}

export function jsonCapture(path: readonly PathKey[]): Capture {
  return { selector: `body.${formatJsonPath(path)}`, name: path.findLast((step) => typeof step === 'string') ?? '' };
}

/** `@x = {{name.response.body.$.path}}` after the request, and `# @name` above it if it has none. */
export function captureEdit(document: HttpDocument, request: RequestNode, capture: Capture): RequestEdit {
  const names = new Set(document.requests.map(({ name }) => name?.text));
  const requestName = request.name?.text ?? unusedName(nameFor(request), (name) => names.has(name));
  const value = `{{${requestName}.response.${capture.selector}}}`;
  const existing = document.variables.find((variable) => variable.value.text === value);
  if (existing) return { line: document.text.slice(existing.start, existing.end), insertions: [] };

  // A request that used the new variable would need its own response.
  const own = document.text.slice(request.start, request.end);
  const isTaken = (name: string): boolean =>
    document.variables.some((variable) => variable.name.text === name) ||
    new RegExp(`\\{\\{[\\s%]*${name}\\b`).test(own);
  const line = `@${unusedName(identifierOf(capture.name) || 'value', isTaken)} = ${value}`;
  const { offset, indent } = requestLineOf(document, request);
  const naming = { offset, text: `${indent}# @name ${requestName}\n` };
  return {
    line,
    insertions: [...(request.name ? [] : [naming]), lineAfter(document, request.end, `\n\n${indent}${line}`)],
  };
}

export function assertionEdit(document: HttpDocument, request: RequestNode, line: string): RequestEdit {
  if (request.assertions.some(({ text }) => `?? ${text}` === line)) return { line, insertions: [] };
  const last = request.assertions.at(-1);
  const text = `${last ? '\n' : '\n\n'}${requestLineOf(document, request).indent}${line}`;
  return { line, insertions: [lineAfter(document, last?.end ?? request.end, text)] };
}

/** A new request after one, and after the variables that capture its response. `line` is the one to show. */
export function requestEdit(
  document: HttpDocument,
  above: RequestNode | undefined,
  lines: readonly string[],
  line: string,
): RequestEdit {
  let end = above?.end ?? document.text.length;
  for (const { start, end: definitionEnd, name, value } of document.variables) {
    const isNext = start >= end && document.text.slice(end, start).trim() === '';
    // A second definition of a name would change what the new request's placeholders mean.
    const isOnlyOne = (): boolean => document.variables.filter((other) => other.name.text === name.text).length === 1;
    if (isNext && value.text.includes('.response.') && isOnlyOne()) end = definitionEnd;
  }
  const indent = above ? requestLineOf(document, above).indent : '';
  const text = ['###', ...lines].map((added) => `\n${indent}${added}`).join('');
  // What follows in the same block would belong to the new request.
  const isLast = /^\s*(?:###|$)/.test(document.text.slice(end));
  return { line, insertions: [lineAfter(document, end, `\n${text}${isLast ? '' : `\n\n${indent}###`}`)] };
}

/** New lines take the request's indentation, which a fence in a Markdown list needs. */
function requestLineOf({ lines }: HttpDocument, request: RequestNode): { offset: number; indent: string } {
  const line = lines.lineAt(request.requestLine.start);
  return { offset: lines.startOf(line), indent: /^[ \t]*/.exec(lines.textOf(line))?.[0] ?? '' };
}

function lineAfter({ lines }: HttpDocument, offset: number, text: string): Insertion {
  return { offset: lines.endOf(lines.lineAt(offset)), text };
}

function nameFor(request: RequestNode): string {
  const segments = urlAsWritten(request)
    .replace(/\{\{.*?\}\}|^\w+:\/\/[^/]*|[?#].*/g, '')
    .split('/');
  const candidates = [request.title?.text ?? '', ...segments.reverse()].map(identifierOf);
  return candidates.find(Boolean) ?? 'request';
}

/** Up to four words in camel case, in the letters that every client takes in a name. */
function identifierOf(text: string): string {
  const words = (text.match(/[a-z_]\w*/gi) ?? []).slice(0, 4);
  const cased = (word: string, index: number): string => {
    if (index > 0) return word.charAt(0).toUpperCase() + word.slice(1);
    return word === word.toUpperCase() ? word.toLowerCase() : word.charAt(0).toLowerCase() + word.slice(1);
  };
  return words.map(cased).join('').slice(0, 60);
}

function unusedName(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let number = 2; isTaken(name); number++) name = `${base}${number}`;
  return name;
}
