import type { SourceLocation } from '../errors';
import { writtenText } from '../syntax/markdown-document';
import { displayName, urlAsWritten } from '../syntax/request-templates';
import type { HttpDocument, RequestNode } from '../syntax/tree';
import { baseOfKey } from '../syntax/wording';
import type { RequestSource } from './events';
import type { Host } from './host';
import type { Step } from './step';

const sharedKeys = new WeakMap<HttpDocument, Set<string>>();

export function sourceOf(file: string, document: HttpDocument, request: RequestNode): RequestSource {
  return {
    file,
    line: document.lines.lineAt(request.requestLine.start) + 1,
    key: request.key,
    ...(sharedKeysOf(document).has(baseOfKey(request.key)) && { hasNamesakes: true }),
    name: displayName(request),
    method: request.method,
    url: urlAsWritten(request),
    text: writtenText(document, request),
  };
}

function sharedKeysOf(document: HttpDocument): Set<string> {
  let keys = sharedKeys.get(document);
  if (!keys) {
    keys = new Set(document.requests.flatMap(({ key }) => (key === baseOfKey(key) ? [] : baseOfKey(key))));
    sharedKeys.set(document, keys);
  }
  return keys;
}

export function sourceOfStep({ context, node, inputs }: Step, host: Host): RequestSource {
  const { file, document } = context.file;
  const overridden = [...inputs.overrides.keys()].map((name) => [name, inputs.given.get(name) ?? null] as const);
  return {
    ...sourceOf(file, document, node),
    ...(host.requestIdOf && { requestId: host.requestIdOf(file, document, node) }),
    ...(inputs.startedIn !== file && { startedIn: inputs.startedIn }),
    ...(overridden.length > 0 && { overrides: Object.fromEntries(overridden) }),
  };
}

/** For a failure that belongs to no request. */
export function sourceAt({ file, line }: SourceLocation): RequestSource {
  return { file, line, key: '', method: '', url: '', text: '' };
}

/** What a message calls a request. */
export function labelOf(request: RequestNode): string {
  return displayName(request) ?? `${request.method} ${urlAsWritten(request)}`;
}
