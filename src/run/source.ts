import type { SourceLocation } from '../errors';
import { writtenText } from '../syntax/markdown-document';
import { displayName, urlAsWritten } from '../syntax/request-templates';
import type { HttpDocument, RequestNode } from '../syntax/tree';
import { baseOfKey } from '../syntax/wording';
import type { RequestSource } from './events';
import type { Host } from './host';
import type { Step } from './step';

type Unfinished = { -readonly [Key in keyof RequestSource]: RequestSource[Key] };

const sharedKeys = new WeakMap<HttpDocument, Set<string>>();

export function sourceOf(file: string, document: HttpDocument, request: RequestNode): RequestSource {
  const source: Unfinished = {
    file,
    line: document.lines.lineAt(request.requestLine.start) + 1,
    key: request.key,
    name: displayName(request),
    method: request.method,
    url: urlAsWritten(request),
    text: writtenText(document, request),
  };
  if (sharedKeysOf(document).has(baseOfKey(request.key))) source.hasNamesakes = true;
  return source;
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
  const source: Unfinished = sourceOf(file, document, node);
  if (host.requestIdOf) source.requestId = host.requestIdOf(file, document, node);
  if (inputs.startedIn !== file) source.startedIn = inputs.startedIn;
  if (inputs.overrides.size > 0)
    source.overrides = Object.fromEntries(
      [...inputs.overrides.keys()].map((name) => [name, inputs.given.get(name) ?? null]),
    );
  return source;
}

/** For a failure that belongs to no request. */
export function sourceAt({ file, line }: SourceLocation): RequestSource {
  return { file, line, key: '', method: '', url: '', text: '' };
}

/** What a message calls a request. */
export function labelOf(request: RequestNode): string {
  return displayName(request) ?? `${request.method} ${urlAsWritten(request)}`;
}
