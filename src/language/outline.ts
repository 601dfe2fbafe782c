import { displayName, urlAsWritten } from '../syntax/request-templates';
import type { HttpDocument, RequestNode, Span, VariableDefinition } from '../syntax/tree';

export interface OutlineItem extends Span {
  readonly kind: 'request' | 'variable' | 'run';
  readonly name: string;
  readonly detail: string;
  /** What a click selects. It lies within the item. */
  readonly selection: Span;
  readonly children: OutlineItem[];
}

const LONGEST_LABEL = 200;

/** Requests, `run` lines and variables, in order. What stands within a request is its child. */
export function outlineOf({ requests, variables, runs }: HttpDocument): OutlineItem[] {
  const items = [
    ...requests.map(requestItem),
    ...variables.map(variableItem),
    ...runs.map((run) => item('run', run, `run ${run.kind === 'request' ? '#' : ''}${run.target.text}`, '', run)),
  ];
  const outline: OutlineItem[] = [];
  for (const next of items.sort((a, b) => a.start - b.start)) {
    const last = outline.at(-1);
    (last && next.end <= last.end ? last.children : outline).push(next);
  }
  return outline;
}

function requestItem(request: RequestNode): OutlineItem {
  const line = `${request.method} ${urlAsWritten(request)}`;
  const name = displayName(request);
  const title = request.name && request.title ? `${request.title.text} · ` : '';
  return item('request', request, name ?? line, name === undefined ? '' : title + line, request.requestLine);
}

/** Without its value, which may be a secret. */
function variableItem(definition: VariableDefinition): OutlineItem {
  return item('variable', definition, definition.name.text, '', definition.name);
}

function item(kind: OutlineItem['kind'], span: Span, name: string, detail: string, selection: Span): OutlineItem {
  return {
    kind,
    start: span.start,
    end: span.end,
    name: name.slice(0, LONGEST_LABEL),
    detail: detail.slice(0, LONGEST_LABEL),
    selection,
    children: [],
  };
}
