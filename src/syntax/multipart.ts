import { isLonePlaceholder } from './placeholder-in-line';
import type { BodyNode, Problem, ProblemCode, Severity } from './tree';

type Line = BodyNode['lines'][number];

const PART_HEADER = /^(?:[\w-]+\s*:|[\w-]*\{\{.*\}\}[\w-]*\s*:|\s+\S)/;
const CONTENT_HEADER = /^\s*content-[\w-]+\s*:/i;

export function boundaryOf(contentType: string): string | undefined {
  const [, quoted, bare] = /[;,\s]boundary\s*=\s*(?:"([^"]+)"|([^;\s][^;]*))/i.exec(contentType) ?? [];
  return quoted ?? bare?.trimEnd();
}

/** What is left of a delimiter, however many dashes it was given. */
export function withoutDashes(text: string): string {
  const trimmed = text.trim();
  let end = trimmed.length;
  while (trimmed.charAt(end - 1) === '-') end--;
  return trimmed.slice(0, end).replace(/^-+/, '').toLowerCase();
}

/** Whether a line is spelled like the boundary, and stands where a delimiter would. */
export function standsForDelimiter(line: Line, next: Line | undefined, core: string): boolean {
  const text = textOf(line);
  return (next ? CONTENT_HEADER.test(textOf(next)) : text.includes('-')) && withoutDashes(text) === core;
}

/** An error is what makes a server lose a part. What only a variable or a file could tell is not judged. */
export function multipartMistakes({ lines }: BodyNode, contentType: string): Problem[] {
  const [first] = lines;
  const boundary = boundaryOf(contentType);
  if (!first || (boundary === undefined && contentType.includes('{{'))) return [];
  const dashed = lines.filter((line) => textOf(line).trimStart().startsWith('--'));
  const hasParts = dashed[0] === first || lines.some((line) => CONTENT_HEADER.test(textOf(line)));
  if (boundary === undefined) {
    const meant = hasParts && dashed[0] ? textOf(dashed[0]).trim().slice(2) : undefined;
    const message = `The Content-Type has no boundary, so a server cannot find the parts. Add \`; boundary=${meant ?? '…'}\` to it.`;
    return [mistake(hasParts ? 'error' : 'warning', 'missing-boundary', dashed[0] ?? first, message, meant)];
  }

  const delimiter = `--${boundary}`;
  if (lines.some((line) => textOf(line) === delimiter)) return mistakesOfParts(lines, delimiter);
  if (boundary.includes('{{') || isOpaque(first) || dashed.some((line) => textOf(line).includes('{{'))) return [];
  if (textOf(first) === `${delimiter}--` && lines.length === 1) return [];
  if (hasParts) return [wrongDelimiter(dashed[0] ?? first, delimiter)];
  const message = `No line of this body is ${delimiter}, as its boundary asks, so a server finds no parts in it.`;
  return [mistake('warning', 'wrong-delimiter', first, message)];
}

function mistakesOfParts(lines: readonly Line[], delimiter: string): Problem[] {
  const closing = `${delimiter}--`;
  const core = withoutDashes(delimiter);
  const mistakes: Problem[] = [];
  let partStart: number | undefined;
  let closed: Line | undefined;
  for (const [index, line] of lines.entries()) {
    const text = textOf(line);
    if (text === delimiter || text === closing) {
      if (closed) {
        const message = `This line ends the body, so a server drops the parts below it. Between parts, the boundary line is ${delimiter}.`;
        if (text === delimiter || CONTENT_HEADER.test(textOf(lines[lines.indexOf(closed) + 1])))
          return [...mistakes, mistake('error', 'wrong-delimiter', closed, message, delimiter)];
        return mistakes;
      }
      if (partStart !== undefined) mistakes.push(...mistakesOfPart(lines.slice(partStart, index)));
      partStart = index + 1;
      if (text === closing) closed = line;
    } else if (!closed && core !== '' && standsForDelimiter(line, lines[index + 1], core)) {
      return [...mistakes, wrongDelimiter(line, delimiter)];
    }
  }
  const last = lines.at(-1);
  if (closed || !last || /^--.*\{\{/.test(textOf(last))) return mistakes;
  const message = `The body does not end with the closing boundary ${closing}, so a server may drop its last part.`;
  return [
    ...mistakes,
    ...mistakesOfPart(lines.slice(partStart)),
    mistake('warning', 'unclosed-multipart', last, message, delimiter),
  ];
}

/** The lines between two delimiters: headers, a blank line, and the content. */
function mistakesOfPart(part: readonly Line[]): Problem[] {
  const isBlank = (line: Line): boolean => line.kind === 'line' && line.text.trim() === '';
  const blank = part.findIndex(isBlank);
  const content = blank < 0 ? undefined : part.slice(blank).find((line) => !isBlank(line));
  if (blank === 0 && content && /^content-disposition\s*:/i.test(textOf(content))) {
    const message = 'The blank line above makes this header part of the content, so the part has no name.';
    return [mistake('error', 'part-header-in-content', content, message)];
  }
  const head = blank < 0 ? part : part.slice(0, blank);
  // A file or a variable may hold the whole part.
  if (head[0] && isOpaque(head[0])) return [];
  const odd = head.find((line) => !PART_HEADER.test(textOf(line)) && !(content && isLonePlaceholder(textOf(line))));
  if (!odd) return [];
  const isCertain = odd.kind === 'include' || !content;
  const message = isCertain
    ? 'A blank line must stand between the headers of a part and its content.'
    : 'This line is sent among the headers of its part, but is no header. Content starts after a blank line.';
  return [mistake(isCertain ? 'error' : 'warning', 'part-without-blank-line', odd, message)];
}

function wrongDelimiter(line: Line, delimiter: string): Problem {
  const message = `This line does not match the boundary in the Content-Type. Each part starts with ${delimiter}, and the body ends with ${delimiter}--.`;
  return mistake('error', 'wrong-delimiter', line, message, delimiter);
}

function isOpaque(line: Line): boolean {
  return line.kind === 'include' || line.text.startsWith('{{');
}

function textOf(line: Line | undefined): string {
  return line?.kind === 'line' ? line.text.trimEnd() : '';
}

function mistake(severity: Severity, code: ProblemCode, line: Line, message: string, subject?: string): Problem {
  return { severity, code, start: line.start, end: line.end, message, subject };
}
