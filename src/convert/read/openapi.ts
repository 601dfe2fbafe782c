import { SHARED } from '../../prepare/environment/entries';
import { splitUrl } from '../fields';
import type { Collection, Environment, Field, ImportedRequest, Leftover, Variable } from '../model';
import { UniqueNames } from '../names';
import { joinTemplates, variable, variableName } from '../template';
import { type DataRecord, listOf, recordOf, recordsOf, textOf } from './data';
import { preferredType, readRequestBody, readSwaggerBody } from './openapi-body';
import { OpenApiDocument } from './openapi-document';
import { readParameters } from './openapi-parameters';
import { OpenApiSecurity } from './openapi-security';

const METHODS = /^(get|put|post|delete|options|head|patch|trace|query)$/;
const UNKNOWN_ORIGIN = 'http://localhost';
const MAX_SERVERS = 100;
const PARAMETER_STEPS = 20;

interface Server {
  readonly url: string;
  readonly label: string;
}

export function readOpenApi(root: DataRecord): Collection {
  return new OpenApiReader(new OpenApiDocument(root)).read();
}

class OpenApiReader {
  private readonly security: OpenApiSecurity;
  private readonly taken: ReadonlySet<string>;
  private readonly requestNames = new UniqueNames('_');
  private readonly leftovers: Leftover[] = [];

  constructor(private readonly document: OpenApiDocument) {
    this.security = new OpenApiSecurity(document);
    this.taken = new Set(['baseUrl', 'serverOrigin', ...this.security.names]);
  }

  read(): Collection {
    const { document, leftovers } = this;
    const byTag = new Map<string, ImportedRequest[]>([['', []]]);
    for (const [path, entry] of Object.entries(recordOf(document.root.paths))) {
      if (path.startsWith('x-')) continue;
      const item = document.resolve(entry, leftovers);
      const operations = Object.entries(item).filter(([key]) => METHODS.test(key));
      for (const [method, operation] of operations) {
        const request = this.readOperation(method.toUpperCase(), path, item, recordOf(operation));
        const tag = textOf(listOf(recordOf(operation).tags)[0]);
        if (!byTag.get(tag)?.push(request)) byTag.set(tag, [request]);
      }
    }
    if (document.root.webhooks) leftovers.push({ summary: 'Webhooks, which the API sends rather than receives.' });
    const descriptions = new Map(
      recordsOf(document.root.tags).map((tag) => [textOf(tag.name), textOf(tag.description)]),
    );
    const items = [...byTag].flatMap<Collection['items'][number]>(([name, requests]) =>
      name === '' ? requests : { name, description: descriptions.get(name), items: requests, leftovers: [] },
    );
    const name = textOf(recordOf(document.root.info).title);
    return { name, items, environments: this.environments(), leftovers, ordered: false, holdsOnlySamples: true };
  }

  /** The first server is also the one used while no environment is chosen. */
  private environments(): Environment[] {
    const { root, isSwagger } = this.document;
    const servers = isSwagger ? swaggerServers(root) : serversOf(root.servers);
    const first = servers[0]?.url ?? '';
    if (absolute(first) !== first) {
      this.leftovers.push({ summary: `The document names no host, so baseUrl starts with ${UNKNOWN_ORIGIN}.` });
    }
    const variablesOf = (url: string): Variable[] => [
      { name: 'baseUrl', value: [absolute(url)] },
      ...(this.security.needsOrigin ? [{ name: 'serverOrigin', value: [absolute(url).split('/', 3).join('/')] }] : []),
    ];
    const names = new UniqueNames('-');
    return [
      { name: SHARED, variables: [...variablesOf(first), ...this.security.variables] },
      ...servers.map(({ url, label }) => ({
        name: names.take(environmentName(label, url)),
        variables: variablesOf(url),
      })),
    ];
  }

  private readOperation(method: string, path: string, item: DataRecord, operation: DataRecord): ImportedRequest {
    const { document } = this;
    const leftovers: Leftover[] = [];
    const declared = [...listOf(item.parameters), ...listOf(operation.parameters)].map((entry) =>
      document.resolve(entry, leftovers),
    );
    const parameters = [
      ...new Map(declared.map((entry) => [`${textOf(entry.in)} ${textOf(entry.name)}`, entry])).values(),
    ];
    document.spend(parameters.length * PARAMETER_STEPS);
    const own = readParameters(document, path, parameters, this.taken, leftovers);
    const credentials = this.security.credentialsOf(operation, leftovers);
    const [server] = serversOf(operation.servers ?? item.servers);
    const { url, query } = splitUrl(joinTemplates([server ? [absolute(server.url)] : variable('baseUrl'), own.path]));
    const id = textOf(operation.operationId);
    if (operation.callbacks) leftovers.push({ summary: 'Callbacks, which the API sends rather than receives.' });
    return {
      title: `${textOf(operation.summary) || id || `${method} ${path}`}${operation.deprecated === true ? ' (deprecated)' : ''}`,
      description: textOf(operation.description),
      method,
      url,
      query: [...query, ...own.query, ...credentials.query],
      headers: [...this.acceptHeader(operation), ...own.headers, ...credentials.headers],
      auth: credentials.auth,
      body: document.isSwagger
        ? readSwaggerBody(document, operation, parameters, leftovers)
        : readRequestBody(document, operation, leftovers),
      variables: own.variables,
      directives: id ? [`name ${this.requestNames.take(variableName(id.slice(0, 200)))}`] : [],
      leftovers,
    };
  }

  private acceptHeader(operation: DataRecord): Field[] {
    const { document } = this;
    const success = Object.entries(recordOf(operation.responses)).find(([status]) => status.startsWith('2'))?.[1];
    const types = document.isSwagger
      ? listOf(operation.produces ?? document.root.produces).map(textOf)
      : Object.keys(recordOf(document.resolve(success, []).content));
    const type = preferredType(types);
    return type === undefined || type === '*/*' ? [] : [{ name: ['Accept'], value: [type] }];
  }
}

function serversOf(servers: unknown): Server[] {
  return recordsOf(servers)
    .slice(0, MAX_SERVERS)
    .map((server) => ({
      url: textOf(server.url)
        .slice(0, 2000)
        .replace(/\{([^{}]+)\}/g, (whole, name: string) =>
          textOf(recordOf(recordOf(server.variables)[name]).default ?? whole).slice(0, 2000),
        )
        .replace(/\/$/, ''),
      label: textOf(server.name ?? server.description),
    }));
}

function swaggerServers(root: DataRecord): Server[] {
  const basePath = textOf(root.basePath).replace(/\/$/, '');
  const schemes = listOf(root.schemes);
  const scheme = schemes.includes('http') && !schemes.includes('https') ? 'http' : 'https';
  return [{ url: root.host ? `${scheme}://${textOf(root.host)}${basePath}` : basePath, label: '' }];
}

function absolute(url: string): string {
  if (url.startsWith('//')) return `https:${url}`;
  return /^(\.?\/|$)/.test(url) ? UNKNOWN_ORIGIN + url.replace(/^\./, '') : url;
}

function environmentName(label: string, url: string): string {
  const words =
    label
      .normalize('NFC')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  const telling = words.filter((word) => !/^(the|server|environment|url)$/.test(word)).slice(0, 3);
  return telling.join('-') || /\/\/(?:[^/@]*@)?([\w.-]+)/.exec(absolute(url))?.[1] || 'default';
}
