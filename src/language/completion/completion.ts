import type { Session } from '../../run/session';
import { isCommentText } from '../../syntax/source-line';
import type { HttpDocument } from '../../syntax/tree';
import type { Analysis } from '../analysis';
import { DIRECTIVES } from '../directive-catalog';
import { knownRequests } from '../known-names';
import { inAssertion } from './assertions';
import { inMessage } from './message';
import { inPath } from './paths';
import { inPlaceholder } from './placeholders';
import { replacing, type Caret, type Offer, type Suggestion } from './suggestion';

/** Only so much of a line is looked at on either side of the caret. */
const REACH = 2000;
const REQUEST_FILE = /\.(?:http|rest)$/i;
const SCRIPT_FILE = /\.[cm]?js$/i;
const ANY_FILE = /./;

/** Each pattern is tried on the line before the caret, and captures what is being typed. */
const CONTEXTS: readonly [RegExp, (typed: string, caret: Caret) => Suggestion[] | Promise<Suggestion[]>][] = [
  [/\{\{\s*[%&]?([^{}"\s][^{}]*|)$/, inPlaceholder],
  [/^\s*(?:#+|\/\/+)\s*@([\w-]*)$/, directives],
  [/^\s*(?:(?:#+|\/\/+)\s*@(?:force-?)?ref\s+|run\s+#)(.*)$/i, requestNames],
  [/^\s*(?:(?:#+|\/\/+)\s*@import|import|run)\s+(.*)$/, (typed, caret) => inPath(typed, REQUEST_FILE, caret)],
  [/^\s*>\s+(?![\s{])(.*)$/, (typed, caret) => inPath(typed, SCRIPT_FILE, caret)],
  [/^\s*(?:<(?:@[\w-]*|>)?|>>!?)\s+(?![\s{])(.*)$/, (typed, caret) => inPath(typed, ANY_FILE, caret)],
  [/^\s*\?\?\s+(.*)$/, inAssertion],
];

/** The likeliest first. The editor filters them by what was typed. */
export async function complete(analysis: Analysis, offset: number, session?: Session): Promise<Suggestion[]> {
  const { document } = analysis.file;
  const { text, lines } = document;
  if (isInScript(document, offset)) return [];
  const line = lines.lineAt(offset);
  const before = text.slice(Math.max(lines.startOf(line), offset - REACH), offset);
  const after = text.slice(offset, Math.min(lines.endOf(line), offset + REACH));
  const caret = { analysis, session, offset, before, after };
  for (const [pattern, suggest] of CONTEXTS) {
    const typed = pattern.exec(before)?.[1];
    if (typed !== undefined) return suggest(typed, caret);
  }
  return isCommentText(before.trimStart()) ? [] : inMessage(caret);
}

function isInScript({ requests }: HttpDocument, offset: number): boolean {
  const request = requests.findLast(({ start }) => start <= offset);
  const scripts = request ? [...request.scriptsBefore, ...request.scriptsAfter] : [];
  return scripts.some((script) => 'code' in script && script.code.start <= offset && offset <= script.code.end);
}

function directives(typed: string, caret: Caret): Suggestion[] {
  const offers = DIRECTIVES.map(([label, example, detail]): Offer => {
    if (example === '' || caret.after.trim() !== '') return { kind: 'keyword', label, detail };
    if (/^(?:ref|forceRef|import)$/.test(label))
      return { kind: 'keyword', label, detail, text: `${label} `, continues: true };
    return { kind: 'keyword', label, detail, text: `${label} ${example}`, example };
  });
  return replacing(typed, caret, offers);
}

function requestNames(typed: string, caret: Caret): Suggestion[] {
  return replacing(
    typed,
    caret,
    knownRequests(caret.analysis, true).map((label) => ({ kind: 'request', label })),
  );
}
