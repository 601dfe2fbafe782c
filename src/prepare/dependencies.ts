import { findDirective, parseLoop } from '../syntax/directives';
import { allPlaceholdersIn, detachedToken, parseReference } from '../syntax/placeholders';
import { allTemplates, assertionTemplates } from '../syntax/request-templates';
import type { RequestNode, VariableDefinition } from '../syntax/tree';
import { textOfJson } from './environment/entries';
import { DEEPEST_VARIABLE_NESTING } from './limits';
import type { InFile } from './request-file';
import type { FileContext } from './variables/context';
import { definitionFor, splitPath } from './variables/lookup';

export interface Dependency {
  readonly target: InFile<RequestNode>;
  /** `# @forceRef`: sent every time. */
  readonly isForced: boolean;
}

/** The requests whose responses a request uses, directly or through variables, as far as the text tells. */
export interface Dependencies {
  readonly all: readonly Dependency[];
  /** There may be more: a name is computed, or a template stands in another file. */
  readonly isOpen: boolean;
}

/** Of the whole request, its assertions too. */
export function dependenciesOf(context: FileContext, request: RequestNode): Dependencies {
  const search = new Search(context, request);
  for (const { key, value } of request.directives) {
    if (key === 'ref' || key === 'forceref') search.addRequest(value.text, key === 'forceref');
    const loop = key === 'loop' ? parseLoop(value.text) : undefined;
    if (loop && 'list' in loop) search.follow(loop.list);
    if (key === 'disabled') search.follow(value.text.replace(/[!{}\s]/g, ''));
  }
  for (const { text } of allTemplates(request)) search.scan(text);
  for (const { value } of context.environment.defaultHeaders) search.scan(value);
  for (const value of Object.values(context.access.workspace.settings.defaultHeaders)) search.scan(value);
  if (!/^https?:/i.test(request.url[0]?.text ?? '')) search.follow('host');
  search.isOpen ||= mayIncludeTemplate(request);
  return search.dependencies;
}

/** Of its assertions, which are resolved once the response is there. */
export function afterDependencies(context: FileContext, request: RequestNode): Dependencies {
  const search = new Search(context, request);
  for (const { text } of assertionTemplates(request)) search.scan(text);
  return search.dependencies;
}

/** Of the file's variables, which a script can read. */
export function visibleDependencies(context: FileContext, request: RequestNode): Dependencies {
  const search = new Search(context, request);
  for (const { name, value } of context.file.document.variables)
    if (value.text.includes('{{')) search.follow(name.text);
  return search.dependencies;
}

function mayIncludeTemplate(request: RequestNode): boolean {
  const { lines = [], format } = request.body ?? {};
  const isTemplate =
    findDirective(request, 'injectvariables') !== undefined ||
    lines.length === 1 ||
    format === 'graphql' ||
    format === 'websocket';
  return lines.some((line) => line.kind === 'include' && (line.substitutes || isTemplate));
}

class Search {
  isOpen = false;
  private readonly found = new Map<RequestNode, Dependency>();
  private readonly seen = new Set<object>();
  private readonly offset: number;
  private depth = 0;

  constructor(
    private readonly context: FileContext,
    private readonly request: RequestNode,
  ) {
    this.offset = request.requestLine.start;
  }

  get dependencies(): Dependencies {
    return { all: [...this.found.values()], isOpen: this.isOpen };
  }

  addRequest(name: string, isForced: boolean): void {
    const target = this.context.file.findRequest(name, this.offset);
    if (target && target.node !== this.request && !this.found.get(target.node)?.isForced)
      this.found.set(target.node, { target, isForced });
  }

  scan(text: string, inside?: InFile<VariableDefinition>): void {
    if (!text.includes('{{')) return;
    for (const { expression } of allPlaceholdersIn(detachedToken(text))) this.follow(expression.text, inside);
  }

  follow(expression: string, inside?: InFile<VariableDefinition>): void {
    const reference = parseReference(expression);
    if (reference.kind === 'exchange' && !reference.request.includes('{{'))
      return this.addRequest(reference.request, false);
    this.isOpen ||= expression.includes('{{');
    if (reference.kind === 'dynamic' && !expression.startsWith('$.')) {
      const name = /^\$auth\./i.test(reference.name) ? 'Security' : reference.argumentText;
      const { environment } = this.context;
      const entries = [...environment.set.entriesOf('$shared'), ...environment.set.entriesOf(environment.name ?? '')];
      for (const entry of entries) if (entry.name === name) this.enter(entry, textOfJson(entry.json));
    } else if (!this.followVariable(expression, inside)) {
      const root = splitPath(expression)?.root;
      if (root !== undefined && !this.followVariable(root, inside)) this.addRequest(root, false);
    }
  }

  private followVariable(name: string, inside: InFile<VariableDefinition> | undefined): boolean {
    const definition = definitionFor(name, this.context.file, this.offset, inside);
    const entry = definition ? undefined : this.context.environment.get(name);
    if (definition) this.enter(definition.node, definition.node.value.text, definition);
    if (entry?.json.includes('{{')) this.enter(entry, textOfJson(entry.json));
    return (definition ?? entry) !== undefined;
  }

  private enter(identity: object, text: string, inside?: InFile<VariableDefinition>): void {
    if (this.seen.has(identity)) return;
    this.seen.add(identity);
    // The engine refuses deeper nesting, so nothing beyond it is ever sent.
    if (++this.depth <= DEEPEST_VARIABLE_NESTING) this.scan(text, inside);
    this.depth--;
  }
}
