import type { SourceLocation } from '../errors';
import { writtenText } from '../syntax/markdown-document';
import { displayName, urlAsWritten } from '../syntax/request-templates';
import type { HttpDocument, RequestNode } from '../syntax/tree';
import type { RequestSource } from './events';
import type { Host } from './host';
import type { Step } from './step';

export function sourceOf(file: string, document: HttpDocument, request: RequestNode): RequestSource {
  return {
    file,
    line: document.lines.lineAt(request.requestLine.start) + 1,
    key: request.key,
    name: displayName(request),
    method: request.method,
    url: urlAsWritten(request),
    text: writtenText(document, request),
  };
}

export function sourceOfStep({ context, node }: Step, host: Host): RequestSource {
  const { file, document } = context.file;
  const source = sourceOf(file, document, node);
  return host.requestIdOf ? { ...source, requestId: host.requestIdOf(file, document, node) } : source;
}

/** For a failure that belongs to no request. */
export function sourceAt({ file, line }: SourceLocation): RequestSource {
  return { file, line, key: '', method: '', url: '', text: '' };
}

/** What a message calls a request. */
export function labelOf(request: RequestNode): string {
  return displayName(request) ?? `${request.method} ${urlAsWritten(request)}`;
}
