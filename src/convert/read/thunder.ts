import { SHARED } from '../../prepare/environment/entries';
import { ImportLimitError } from '../errors';
import { encodedField, hasName, splitUrl, typedField, withPathValues } from '../fields';
import type { Auth, Body, Collection, Field, Folder, ImportedRequest, Leftover } from '../model';
import { displayText, trimTemplate } from '../template';
import { type DataRecord, listOf, recordOf, recordsOf, textOf } from './data';
import { type TextReader, thunderText } from './dynamic-variables';
import { readThunderAuth } from './thunder-auth';
import { graphqlBody, typedBody, uploadBody, uploadPart } from './typed-body';

/** What an item takes from the folders around it. */
interface Scope {
  readonly auth?: Auth;
  readonly headers: readonly Field[];
  readonly statuses: readonly number[];
  readonly baseUrl: string;
}

/** Folders and requests by the id of the folder that holds them. */
type Contents = Map<string, DataRecord[]>;

const MAX_FOLDER_DEPTH = 100;
/** Each request gets a copy of the inherited ones. */
const MAX_HEADERS = 200;

export function readThunderCollection(data: DataRecord): Collection {
  const folders = recordsOf(data.folders).map((folder): DataRecord => ({ ...folder, isFolder: true }));
  const contents: Contents = new Map();
  const place = (item: DataRecord): number => Number(textOf(item.sortNum)) || 0;
  for (const item of [...folders, ...recordsOf(data.requests)].sort((a, b) => place(a) - place(b))) {
    const container = textOf(item.containerId);
    if (!contents.get(container)?.push(item)) contents.set(container, [item]);
  }
  const scope = { headers: [], statuses: [], baseUrl: '' };
  const name = data.collectionName ?? data.colName;
  const root = readFolder({ name, settings: data.settings, _id: '' }, scope, contents, 0);
  // What is left names a folder that is missing, or that lies inside itself.
  const rootScope = scopeOf(recordOf(data.settings), scope, []);
  const strays = [...contents.values()].flat().filter((item) => !item.isFolder);
  const items = [...root.items, ...strays.map((item) => readRequest(item, rootScope))];
  return { ...root, items, environments: [], ordered: true };
}

export function readThunderEnvironment(data: DataRecord): Collection {
  const leftovers: Leftover[] = [];
  const name = textOf(data.environmentName ?? data.name) || 'imported';
  const variables = rowsOf(data.variables ?? data.data).map((row) => ({
    name: textOf(row.name),
    value: thunderText(leftovers)(row.value),
    secret: row.isSecret === true,
    disabled: isOff(row),
  }));
  const environments = [{ name: data.global === true || name === '(Global Env)' ? SHARED : name, variables }];
  return { name, items: [], leftovers, environments, ordered: false };
}

function readFolder(data: DataRecord, outer: Scope, contents: Contents, depth: number): Folder {
  const leftovers: Leftover[] = [];
  const scope = scopeOf(recordOf(data.settings), outer, leftovers);
  const id = textOf(data._id ?? data.id);
  const listed = depth < MAX_FOLDER_DEPTH ? contents.get(id) : undefined;
  if (listed) contents.delete(id);
  const items = [...(listed ?? []), ...recordsOf(data.requests)].map((item) =>
    item.isFolder === true ? readFolder(item, scope, contents, depth + 1) : readRequest(item, scope),
  );
  return { name: textOf(data.name), description: textOf(recordOf(data.settings).docs), items, leftovers };
}

function scopeOf(data: DataRecord, outer: Scope, leftovers: Leftover[]): Scope {
  const text = thunderText(leftovers);
  const own = rowsOf(data.headers).map((row) => ({
    name: text(row.name),
    value: text(row.value),
    disabled: isOff(row),
  }));
  if (own.length + outer.headers.length > MAX_HEADERS)
    throw new ImportLimitError(`A request may have at most ${MAX_HEADERS} headers.`);
  const isReplaced = ({ name }: Field): boolean =>
    own.some((header) => !header.disabled && hasName(header, displayText(name).toLowerCase()));
  readScripts(recordOf(data.preReq), 'pre-request', leftovers);
  readScripts(recordOf(data.postReq), 'test', leftovers);
  return {
    auth: readThunderAuth(recordOf(data.auth), outer.auth, leftovers),
    headers: [...outer.headers.filter((header) => !isReplaced(header)), ...own],
    statuses: [...new Set([...outer.statuses, ...readTests(data.tests, leftovers)])],
    baseUrl: textOf(recordOf(data.options).baseUrl) || outer.baseUrl,
  };
}

function readScripts(stage: DataRecord, kind: string, leftovers: Leftover[]): void {
  for (const { script } of recordsOf(stage.inlineScripts)) {
    const original = [script].flat().map(textOf).join('\n').trim();
    if (original) leftovers.push({ summary: `A ${kind} script.`, original });
  }
  if (listOf(stage.runRequests).length > 0) leftovers.push({ summary: 'Requests that run first; use # @ref.' });
  if (listOf(stage.runFilters).length > 0) leftovers.push({ summary: `A ${kind} filter.` });
}

function readTests(tests: unknown, leftovers: Leftover[]): number[] {
  return recordsOf(tests).flatMap(({ type, custom, action, value }) => {
    if (type === 'res-code' && action === 'equal' && /^\d{3}$/.test(textOf(value))) return [Number(value)];
    const original = [type, custom, action, value].map(textOf).filter(Boolean).join(' ');
    leftovers.push({ summary: type === 'set-env-var' ? 'A step that sets a variable.' : 'A test.', original });
    return [];
  });
}

function readRequest(data: DataRecord, outer: Scope): ImportedRequest {
  const leftovers: Leftover[] = [];
  const text = thunderText(leftovers);
  const { auth, headers, statuses, baseUrl } = scopeOf(data, outer, leftovers);
  const written = textOf(data.url).trim();
  const isRelative = baseUrl !== '' && !/^(\{\{|\w+:\/\/)/.test(written);
  const whole = isRelative ? `${baseUrl.replace(/\/$/, '')}/${written.replace(/^\//, '')}` : written;
  const { url, query } = splitUrl(trimTemplate(text(whole)));
  const parameters = rowsOf(data.params);
  // The URL already holds the enabled parameters.
  const listed = parameters
    .filter((row) => row.isPath !== true && (isOff(row) || query.length === 0))
    .map((row) => typedField(text(row.name), text(row.value), isOff(row)));
  const pathValues = new Map(parameters.filter((row) => row.isPath).map((row) => [textOf(row.name), text(row.value)]));
  return {
    title: textOf(data.name),
    description: textOf(data.docs),
    method: textOf(data.method).trim().toUpperCase() || 'GET',
    url: withPathValues(url, /(?<!\{)\{([\w-]+)\}/, pathValues),
    query: [...query, ...listed],
    headers,
    auth,
    body: readBody(recordOf(data.body), headers, text),
    expectedStatuses: statuses,
    leftovers,
  };
}

function readBody(body: DataRecord, headers: readonly Field[], text: TextReader): Body | undefined {
  const rows = rowsOf(body.form);
  switch (body.type) {
    case 'formencoded':
      return { kind: 'form', fields: rows.map((row) => encodedField(text(row.name), text(row.value), isOff(row))) };
    case 'formdata': {
      const texts = rows.map((row) => ({
        name: text(row.name),
        content: { text: text(row.value) },
        disabled: isOff(row),
      }));
      const files = rowsOf(body.files).map((row) => ({
        ...uploadPart(text(row.name), textOf(row.value)),
        disabled: isOff(row),
      }));
      return { kind: 'multipart', parts: [...texts, ...files] };
    }
    case 'graphql':
      return graphqlBody(text(recordOf(body.graphql).query), text(recordOf(body.graphql).variables));
    case 'binary':
      return uploadBody(textOf(body.binary));
    case 'none':
      return undefined;
    default:
      return typedBody(text(body.raw), textOf(body.type), headers);
  }
}

function rowsOf(rows: unknown): DataRecord[] {
  return recordsOf(rows).filter((row) => textOf(row.name) !== '');
}

function isOff(row: DataRecord): boolean {
  return row.isDisabled === true;
}
