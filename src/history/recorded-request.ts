// From the masked copy of a request in the history back to something that can be sent.
import { InputError } from '../errors';
import { MASK } from '../prepare/secrets';
import type { GivenValue } from '../prepare/variables/context';
import type { RequestSource } from '../run/events';
import { writtenText } from '../syntax/markdown-document';
import { parse } from '../syntax/parser';
import { allTemplates } from '../syntax/request-templates';
import type { HttpDocument, RequestNode } from '../syntax/tree';
import { baseOfKey, wordingOf } from '../syntax/wording';
import { Concealer } from './credentials/concealer';
import { withoutCredentials } from './credentials/in-source';

const URL_PASSWORD = '(?<=:)[^/?]+(?=@)';

/**
 * Tells the keys that a stored one may stand for. A mask in it matches only a password in a URL or a credential that is
 * typed in `text`, or else `DELETE /users/••••••` would be taken for the deletion of any user.
 */
export function keyTest(storedKey: string, text: string): (key: string) => boolean {
  if (!storedKey.includes(MASK)) return (key) => key === storedKey;
  const concealer = new Concealer();
  withoutCredentials(text, concealer);
  const hidden = [URL_PASSWORD, MASK, ...[...concealer.values].map(literally)].join('|');
  const pattern = new RegExp(`^${storedKey.split(MASK).map(literally).join(`(?:${hidden})`)}$`);
  return (key) => pattern.test(key);
}

/** The request that the source was recorded from, if its file still has it. */
export function findRecorded(document: HttpDocument, source: RequestSource): RequestNode | undefined {
  const fits = keyTest(baseOfKey(source.key), document.text);
  const alike = document.requests.filter(({ key }) => fits(baseOfKey(key)));
  if (alike.length === 0) return findRenamed(document, source);
  if (alike.length === 1 && source.key === baseOfKey(source.key) && !source.hasNamesakes) return alike[0];
  // Not by its line or its number, which pass to the next one when a request is added above.
  const same = alike.filter((request) => isRecordedAs(document, request, source));
  if (same.length === 1) return same[0];
  if (!source.text.includes(MASK))
    return same.find(({ key }) => key === source.key) ?? same[0] ?? findRenamed(document, source);
  if (same.length === 0 && !source.key.includes(MASK)) return undefined;
  throw new InputError(
    `The file has ${alike.length} requests that differ from this one only in a credential, which the history does not ` +
      'keep. Send the one that you mean from the file.',
  );
}

/** The one request that differs from the recorded text only in its name or title. A mask would hide a difference. */
function findRenamed(document: HttpDocument, source: RequestSource): RequestNode | undefined {
  const wording = wordingOf(source.text);
  const [first, second] = document.requests.filter(
    (request) => request.method === source.method && wordingOf(writtenText(document, request)) === wording,
  );
  return second ? undefined : first;
}

/** Whether the request is written as it was then, but perhaps for its credentials. */
export function isRecordedAs(document: HttpDocument, request: RequestNode, source: RequestSource): boolean {
  return withoutCredentials(writtenText(document, request)) === source.text;
}

/** Throws if sending the recorded text would use a mask in the place of a value. One in a comment does no harm. */
export function checkSendable({ text }: RequestSource): void {
  if (!text.includes(MASK)) return;
  const { requests, variables } = parse(text);
  const tokens = requests.flatMap((request) => [
    ...allTemplates(request),
    ...request.directives.map(({ value }) => value),
    ...[...request.scriptsBefore, ...request.scriptsAfter].map((script) =>
      'code' in script ? script.code : script.path,
    ),
  ]);
  const texts = [
    ...[...tokens, ...variables.map(({ value }) => value)].map((token) => token.text),
    // Under `@no-substitution` these are no templates.
    ...requests.map(({ body, curl }) => JSON.stringify([body, curl])),
  ];
  if (requests.length > 0 && !texts.some((used) => used.includes(MASK))) return;
  throw new InputError(
    'This request is no longer in its file, and the copy that was kept has its secrets masked, so nothing was sent. ' +
      `Save it to a collection, and put a variable in the place of each ${MASK}.`,
  );
}

/** Throws if a value is not known, since the request would then go out with the file's own in its place. */
export function keptOverrides({ overrides = {} }: RequestSource): Map<string, GivenValue> {
  const kept = new Map<string, GivenValue>();
  for (const [name, value] of Object.entries(overrides)) {
    if (!value)
      throw new InputError(
        `A \`run\` line set ${name} for this request. The history does not keep that value, so nothing was sent. ` +
          'Run the line again.',
      );
    kept.set(name, value);
  }
  return kept;
}

function literally(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
