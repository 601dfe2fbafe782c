import { definitionIn, slice, spanOf, type SourceLine } from './source-line';
import type { RunNode, Token, VariableDefinition } from './tree';

export const REQUEST_FILE = /\.(?:http|rest)$/i;
const MEANT_AS_RUN = /^run(?:\s*#[a-z_][^\s(]*|\s+[^\s(]+\.(?:http|rest))\s*(?:\(|$)/i;
/** After a name, `#` and `//` may be part of it. */
const COMMENT = /(?<=\)|\.http|\.rest)\s+(?:#|\/\/)/i;
const FORM = 'Write `run #name` or `run ./file.http`, and after it any overrides as `(@name=value, @other=value)`.';

/** A line that can only have been meant as a `run` line. */
export interface BrokenRun {
  readonly mistake: string;
  /** The line as it was likely meant. */
  readonly meant?: string;
}

export function readRunLine(line: SourceLine): RunNode | BrokenRun | undefined {
  if (!/^run/i.test(line.text)) return undefined;
  const run = runIn(line);
  if (run && 'kind' in run) return run;
  if (!run && !MEANT_AS_RUN.test(line.text)) return undefined;
  const meant = line.text
    .replace(/^run\s*/i, 'run ')
    .replace(/([(,]\s*)(?=[\w-]{1,100}\s*=)/g, '$1@')
    .replace(/(?<![(,\s])\s+(?=@[\w-]+\s*=)/g, ', ');
  const mended = runIn({ ...line, text: meant });
  return { mistake: run?.mistake ?? FORM, meant: mended && 'kind' in mended ? meant : undefined };
}

function runIn(line: Token): RunNode | BrokenRun | undefined {
  if (!/^run\s/.test(line.text)) return undefined;
  const written = withoutComment(line);
  const open = written.text.endsWith(')') ? written.text.search(/\(\s*@/) : -1;
  const target = slice(written, 'run'.length, open < 0 ? undefined : open);
  const isRequest = target.text.startsWith('#');
  if (!isRequest && !REQUEST_FILE.test(target.text)) return undefined;
  const overrides: VariableDefinition[] = [];
  for (const piece of open < 0 ? [] : splitOverrides(slice(written, open + 1, written.text.length - 1))) {
    const override = definitionIn(piece);
    if (!override) return { mistake: `An override on this line has no value. ${FORM}` };
    if (/\s@[\w-]+\s*=/.test(override.value.text)) return { mistake: `A comma is missing between overrides. ${FORM}` };
    overrides.push(override);
  }
  return isRequest
    ? { ...spanOf(written), kind: 'request', target: slice(target, 1), overrides }
    : { ...spanOf(written), kind: 'file', target, overrides };
}

function withoutComment(line: Token): Token {
  const at = line.text.search(COMMENT);
  if (at < 0) return line;
  const before = slice(line, 0, at);
  const opened = before.text.split('(').length - before.text.split(')').length;
  // In an override's value, or in a title such as `List (all) #2`, it is text.
  const isComplete = /\(\s*@/.test(before.text)
    ? opened <= 0 && before.text.endsWith(')')
    : !/^run\s+#/.test(line.text);
  return isComplete ? before : line;
}

/** A value may hold commas; only one before an `@` ends it. */
function splitOverrides(list: Token): Token[] {
  const pieces: Token[] = [];
  let from = 0;
  for (const comma of list.text.matchAll(/,(?=\s*@)/g)) {
    pieces.push(slice(list, from, comma.index));
    from = comma.index + 1;
  }
  return [...pieces, slice(list, from)];
}
