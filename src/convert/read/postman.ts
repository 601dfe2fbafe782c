import { SHARED } from '../../prepare/environment/entries';
import { countOf } from '../../units';
import type { Auth, Collection, Folder, ImportedRequest, Leftover, Variable } from '../model';
import { type DataRecord, listOf, recordOf, recordsOf, textOf } from './data';
import { postmanText } from './dynamic-variables';
import { readPostmanAuth } from './postman-auth';
import { isOff, readPostmanBody, readPostmanHeaders, readPostmanUrl } from './postman-request';
import { readEvents } from './postman-scripts';

/** What an item takes from the folders around it. */
interface Scope {
  readonly auth?: Auth;
  readonly statuses: readonly number[];
  readonly behaviour: Behaviour;
  readonly disabled: boolean;
}

type Behaviour = Partial<Record<(typeof BEHAVIOURS)[number], unknown>>;

const BEHAVIOURS = ['followRedirects', 'disableCookies', 'disableBodyPruning', 'disableUrlEncoding'] as const;
/** Postman sends no body with these unless the request says so. */
const BODILESS_METHODS = new Set(['GET', 'HEAD', 'COPY', 'PURGE', 'UNLOCK']);

export function readPostmanCollection(data: DataRecord): Collection {
  const variables: Variable[] = [];
  const { name, description } = recordOf(data.info);
  const root = readFolder({ ...data, name, description }, { statuses: [], behaviour: {}, disabled: false }, variables);
  // An environment outranks a collection's variables in Postman, as it outranks $shared here.
  return { ...root, environments: [{ name: SHARED, variables }], ordered: true };
}

export function readPostmanEnvironment(data: DataRecord): Collection {
  const leftovers: Leftover[] = [];
  const name = textOf(data.name) || 'imported';
  const variables = readVariables(data.values, leftovers);
  const environments = [{ name: data._postman_variable_scope === 'globals' ? SHARED : name, variables }];
  return { name, items: [], leftovers, environments, ordered: false };
}

function readVariables(rows: unknown, leftovers: Leftover[]): Variable[] {
  return recordsOf(rows)
    .map((row) => ({
      name: textOf(row.key ?? row.id),
      value: postmanText(leftovers)(row.value),
      secret: row.type === 'secret' || row.secret === true,
      disabled: isOff(row),
    }))
    .filter(({ name }) => name !== '');
}

function readFolder(data: DataRecord, outer: Scope, variables: Variable[]): Folder {
  const leftovers: Leftover[] = [];
  const scope = scopeOf(data, data.auth, outer, leftovers);
  for (const defined of readVariables(data.variable, leftovers)) variables.push(defined);
  const items = recordsOf(data.item).map((item) =>
    item.request === undefined ? readFolder(item, scope, variables) : readRequest(item, scope),
  );
  return { name: textOf(data.name), description: descriptionOf(data), items, leftovers };
}

function scopeOf(item: DataRecord, auth: unknown, outer: Scope, leftovers: Leftover[]): Scope {
  const own = recordOf(item.protocolProfileBehavior);
  if (own.strictSSL === false) leftovers.push({ summary: 'Certificate checks were off; they are on here.' });
  return {
    auth: readPostmanAuth(auth, outer.auth, leftovers),
    statuses: [...new Set([...outer.statuses, ...readEvents(item.event, leftovers)])],
    behaviour: Object.fromEntries(BEHAVIOURS.map((key) => [key, own[key] ?? outer.behaviour[key]])),
    disabled: outer.disabled || isOff(item),
  };
}

function readRequest(item: DataRecord, outer: Scope): ImportedRequest {
  const leftovers: Leftover[] = [];
  const text = postmanText(leftovers);
  const request = typeof item.request === 'string' ? { url: item.request } : recordOf(item.request);
  const scope = scopeOf(item, request.auth, outer, leftovers);
  const method = textOf(request.method).trim().toUpperCase() || 'GET';
  const headers = readPostmanHeaders(request.header, text);
  const bodyData = recordOf(request.body);
  const body = readPostmanBody(bodyData, headers, text, leftovers);
  const bodyIsOff = isOff(bodyData) || (BODILESS_METHODS.has(method) && scope.behaviour.disableBodyPruning !== true);
  if (body && bodyIsOff)
    leftovers.push({ summary: 'A body that Postman does not send.', original: textOf(bodyData.raw) });
  if (request.proxy) leftovers.push({ summary: 'A proxy setting.' });
  if (request.certificate) leftovers.push({ summary: 'A client certificate; add it to reqline.certificates.' });
  const examples = listOf(item.response).length;
  if (examples > 0) leftovers.push({ summary: `${countOf(examples, 'saved example response')}.` });
  return {
    title: textOf(item.name),
    description: descriptionOf(request) || descriptionOf(item),
    method,
    ...readPostmanUrl(request.url, text),
    headers,
    auth: scope.auth,
    body: bodyIsOff ? undefined : body,
    directives: directivesOf(scope),
    expectedStatuses: scope.statuses,
    leftovers,
  };
}

function directivesOf({ behaviour, disabled }: Scope): string[] {
  return [
    ...(disabled ? ['disabled'] : []),
    ...(behaviour.followRedirects === false ? ['no-redirect'] : []),
    ...(behaviour.disableCookies === true ? ['no-cookie-jar'] : []),
    ...(behaviour.disableUrlEncoding === true ? ['no-auto-encoding'] : []),
  ];
}

function descriptionOf(data: DataRecord): string {
  return textOf(recordOf(data.description).content ?? data.description);
}
