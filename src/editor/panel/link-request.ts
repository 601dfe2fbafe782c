import { InputError } from '../../errors';
import { namesIn } from '../../history/credentials/concealer';
import { partsOfHeader, urlParts, valueParts } from '../../history/credentials/parts';
import type { Finding } from '../../language/problems/finding';
import { checkSecrets } from '../../language/problems/literal-secrets';
import type { OutgoingRequest } from '../../prepare/request';
import { lastEndingBy } from '../../prepare/request-file';
import { Secrets } from '../../prepare/secrets';
import type { Attempt } from '../../run/events';
import type { RunTarget } from '../../run/options';
import type { PreviewOptions, Session } from '../../run/session';
import { isCredentialHeaderName } from '../../secret-names';
import { parse } from '../../syntax/parser';
import { detachedToken } from '../../syntax/placeholders';
import { urlAsWritten } from '../../syntax/request-templates';
import type { RequestNode, VariableDefinition } from '../../syntax/tree';
import { forOtherOrigin, forSameOrigin, hasTypedCredential, type Inheritance, type Line } from './link-lines';
import { LinkError, originOf } from './link-url';
import { requestEdit, type RequestEdit } from './request-edits';
import { placeOfSent, type PresentFile, type SentPlace } from './sent-place';

/** The scheme and authority of a URL as it is written, or the variable that stands for them. */
const WRITTEN_ROOT = /^(?:\w+:\/\/)?(?:\{\{[^{}]*\}\}|[^/?{])+/;
const USER_INFO = /(?<=^\w+:\/\/)[^/?]*@/;

/** The exchange whose response has the link. */
export interface LinkContext extends PresentFile {
  readonly session: Session;
  readonly attempt: Attempt;
  /** As it went out, before any redirect. */
  readonly sent: OutgoingRequest;
}

interface Plan extends Inheritance {
  readonly place: SentPlace;
  readonly secrets: Secrets;
  readonly target: string;
  readonly isSameOrigin: boolean;
}

/** A GET of the URL. Below the file's text, it sees the file's variables and named requests. */
export async function followingOf(url: string, context: LinkContext): Promise<RunTarget> {
  const { directives, headers, target, place, secrets, isSameOrigin } = await planFor(url, context);
  if (!isSameOrigin && secrets.isIn(url))
    throw new LinkError('This link would take a secret to another origin, so it is not followed.');
  const lines = [...textsOf(directives), `GET ${target}`, ...textsOf(headers)];
  const { text } = context.file;
  const document = parse([text, '###', ...redefinitionsFor(lines, place), ...lines, ''].join('\n'));
  const request = document.requests.at(-1);
  if (!request || request.start < text.length || !isPlainGet(request, target, headers)) throw unwritable();
  const run = { file: context.path, document, select: (other: RequestNode) => other === request };
  const goesTo = (await context.session.preview(run, optionsOf(context))).request.url;
  if (goesTo.replace(USER_INFO, '') !== url && context.sent.socketPath === undefined) throw unwritable();
  return run;
}

/** A GET of the URL as a new request of the file. A credential that is typed in the first request is not repeated. */
export async function additionOf(url: string, context: LinkContext): Promise<RequestEdit> {
  const { file } = context;
  const plan = await planFor(url, context);
  const { place, secrets } = plan;
  const isWritable = ({ typedSecret }: Line): boolean => typedSecret === undefined;
  const headers = plan.headers.filter(isWritable);
  const hasTypedLogin = hasTypedCredential(plan.target, urlParts, secrets);
  const target = hasTypedLogin ? url : plan.target;
  const leftOut = [...plan.directives, ...plan.headers].flatMap(({ typedSecret }) => typedSecret ?? []);
  if (hasTypedLogin) leftOut.push("The URL's password");
  const lines = [
    ...leftOut.map(
      (what) => `# ${what} is left out, since it holds a secret. Put the secret in a variable to share it.`,
    ),
    ...textsOf(plan.directives.filter(isWritable)),
    `GET ${target}`,
    ...textsOf(headers),
  ];
  if (secrets.isIn(url) || holdsIssuedSecret(url))
    throw new LinkError('This link holds a secret, so it is not written to the file. It can be followed.');
  if (!place.isInFile && redefinitionsFor(lines, place).length > 0)
    throw new LinkError('The request that has this link is not in the file. Add that request first.');

  const edit = requestEdit(file, place.isInFile ? place.request : file.requests.at(-1), lines, `GET ${target}`);
  const { offset, text } = edit.insertions[0]!;
  const { requests } = parse(file.text.slice(0, offset) + text + file.text.slice(offset));
  const added = requests.find(({ requestLine }) => requestLine.start > offset);
  if (requests.length !== file.requests.length + 1 || !added || !isPlainGet(added, target, headers)) throw unwritable();
  return edit;
}

async function planFor(url: string, context: LinkContext): Promise<Plan> {
  const { session, path, attempt, sent } = context;
  const place = placeOfSent(context, attempt.source);
  const { document, request } = place;
  const run = { file: path, document, select: (other: RequestNode) => other === request };
  const options = optionsOf(context);
  const scope = await session.scopeAt(run, request.requestLine.start, options);
  // Also makes the session meet the request's secrets, which it may not have if the response is from the history.
  const present = await unlessMistaken(session.preview(run, options));
  const secrets = withCredentialsOf(sent, scope.context.shared.secrets);
  if (originOf(url) !== originOf(sent.url)) {
    const isSameHost = new URL(url).hostname === new URL(sent.url).hostname;
    return { ...forOtherOrigin(request, secrets, isSameHost), place, secrets, target: url, isSameOrigin: false };
  }

  const presentRoot = present && WRITTEN_ROOT.exec(present.request.url)?.[0];
  if (presentRoot && !presentRoot.includes('{{') && originOf(presentRoot) !== originOf(url)) {
    throw new LinkError(
      'The request now goes to another server than the one that gave this link, so its credentials may be for that ' +
        'one. Send it again first.',
    );
  }
  const root = WRITTEN_ROOT.exec(urlAsWritten(request))?.[0] ?? '';
  const value = (await unlessMistaken(scope.text(detachedToken(root))))?.replace(USER_INFO, '') ?? '';
  const plan = { ...forSameOrigin(request, secrets), place, secrets, isSameOrigin: true };
  if (sent.socketPath !== undefined)
    return { ...plan, target: url.replace(/(?<=\/\/)[^/]*/, () => `unix:${sent.socketPath}:`) };
  // With `{{base}}`, the request goes where its credentials belong in every environment.
  const prefix = [value, `http://${value}`].find((start) => originOf(start) && /^[/?]/.test(after(start, url)));
  return {
    ...plan,
    target: prefix && !prefix.endsWith('/') && scope.arrays.size === 0 ? root + after(prefix, url) : url,
  };
}

function optionsOf({ attempt }: LinkContext): PreviewOptions {
  return { environment: attempt.environment, signal: new AbortController().signal };
}

function after(start: string, text: string): string {
  return text.startsWith(start) ? text.slice(start.length) : '';
}

async function unlessMistaken<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A token that was typed or captured is no known secret, but a server may well repeat it in a link. */
function withCredentialsOf({ headers }: OutgoingRequest, known: Secrets): Secrets {
  const secrets = new Secrets(known);
  for (const { name, value } of headers) {
    if (!isCredentialHeaderName(name)) continue;
    for (const { start, end } of (partsOfHeader(name) ?? valueParts)(value)) secrets.add(value.slice(start, end));
  }
  return secrets;
}

/** What would be marked as a secret as soon as it stood in the file. */
function holdsIssuedSecret(url: string): boolean {
  const document = parse(`GET ${url}`);
  const findings: Finding[] = [];
  for (const request of document.requests) checkSecrets(request, findings, document);
  return findings.some(({ severity }) => severity === 'warning');
}

/** The definitions that the lines need at the end of the file, to mean what they do at the request. */
function redefinitionsFor(lines: readonly string[], { document, request, isInFile }: SentPlace): string[] {
  const names = new Set(namesIn(lines.join('\n')));
  const needed: VariableDefinition[] = [];
  // The set grows as it is walked, by the variables that these definitions use.
  for (const name of names) {
    const all = document.variables.filter((definition) => definition.name.text === name);
    const inForce = lastEndingBy(all, request.requestLine.start) ?? all[0];
    if (!inForce) continue;
    if (isInFile ? inForce !== all.at(-1) : inForce.start >= request.start) needed.push(inForce);
    for (const used of namesIn(inForce.value.text)) names.add(used);
  }
  return needed.map(({ start, end }) => document.text.slice(start, end));
}

function isPlainGet(request: RequestNode, target: string, headers: readonly Line[]): boolean {
  const { method, body, problems } = request;
  const isWhole = request.headers.length === headers.length && !problems.some(({ severity }) => severity === 'error');
  return method === 'GET' && urlAsWritten(request) === target && !body && isWhole;
}

function textsOf(lines: readonly Line[]): string[] {
  return lines.map(({ text }) => text);
}

function unwritable(): LinkError {
  return new LinkError('No request can be made for this link here. Check the file for an unclosed script or body.');
}
