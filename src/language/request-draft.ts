import { withStandIns } from '../syntax/json-comments';
import { parse } from '../syntax/parser';
import { isPlainlyRequestLine } from '../syntax/request-line';
import type { Problem, ProblemCode, RequestNode } from '../syntax/tree';

/** Finds the first line that is no comment and no definition, so that most texts are never parsed. */
const OPENING = /^(?:[ \t]*(?:(?:#(?!!)|\/\/|@)[^\r\n]*)?\r?\n){0,200}[ \t]*([A-Za-z$][^\r\n]*)/;
const ADDRESS = /^(?:(?:https?|wss?):\/\/[^\s/]|\{\{.+\}\}|localhost\b|[\w.-]+:\d)/i;
const OF_OTHER_TEXT: readonly ProblemCode[] = ['invalid-request-line', 'stray-text', 'unexpected-body'];

/**
 * Whether text of no known language is plainly requests: not a log, a list of links or routes, notes or a script.
 * A curl command counts only if it was pasted, since one that is being typed may be the start of a script.
 */
export function isRequestDraft(text: string, isPasted: boolean): boolean {
  const opening = OPENING.exec(text)?.[1] ?? '';
  if (!isPlainlyRequestLine(opening) && !(isPasted && /^(?:\$\s+)?curl/.test(opening))) return false;
  const { requests, problems } = parse(text);
  const [first] = requests;
  if (!first || problems.some((problem) => showsOtherText(problem, text))) return false;
  return first.curl !== undefined || hasAddress(first);
}

function showsOtherText({ code, severity, start }: Problem, text: string): boolean {
  // A curl option that is ignored says nothing, but a pipe or a second command does.
  if (code === 'curl') return severity === 'error' || /[|;&>]/.test(text.charAt(start));
  return OF_OTHER_TEXT.includes(code);
}

function hasAddress({ url, headers }: RequestNode): boolean {
  const target = url[0]?.text ?? '';
  if (/\s/.test(withStandIns(target).replace(/\?.*/, ''))) return false;
  return ADDRESS.test(target) || headers.some(({ name }) => name?.text.toLowerCase() === 'host');
}
