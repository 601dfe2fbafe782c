import { cached } from '../../cached';
import { textOfJson } from '../../prepare/environment/entries';
import { DEEPEST_VARIABLE_NESTING } from '../../prepare/limits';
import { lastEndingBy, type InFile } from '../../prepare/request-file';
import type { ScopeContext } from '../../prepare/variables/context';
import { lookUp, splitPath, type Binding } from '../../prepare/variables/lookup';
import { detachedToken, parseReference, placeholdersIn, type Reference } from '../../syntax/placeholders';
import type { RequestNode, Severity, Token, VariableDefinition } from '../../syntax/tree';
import { contextAt, type Analysis } from '../analysis';
import { localNamesOf, loopNames, placeholdersOf } from '../templates';
import { gravestFor } from './finding';

/** A placeholder that the text alone does not prove right. */
export interface Doubt {
  /** `member` is a path into a variable that exists. `cycle` also stands for nesting that is too deep. */
  readonly kind: 'unbound' | 'member' | 'dynamic' | 'request' | 'cycle';
  readonly expression: string;
  /** The expression itself, or the one in this file that leads to it through an import or the environment. */
  readonly blamed: Token;
  readonly severity: Severity;
  /** Where the request stands that needs it. */
  readonly offset: number;
  /** It stands in a definition that no request of this file uses. */
  readonly isUnused: boolean;
}

interface User extends Pick<Doubt, 'severity' | 'isUnused'> {
  readonly context: ScopeContext;
  readonly localNames: readonly Token[];
  /** The definitions and entries that need no second look. */
  readonly done: Set<object>;
}

/** Follows each placeholder through the definitions that the engine would use, without expanding any. */
export class VariableWalk {
  private readonly doubts: Doubt[] = [];
  private readonly context: ScopeContext;
  private readonly references = new Map<string, Reference>();
  /** The definitions and entries being followed. */
  private readonly trail: object[] = [];
  private readonly reached = new Set<object>();
  /** Between two of these, every name means the same to all requests. */
  private readonly redefinitions: readonly VariableDefinition[];
  private stretch: { after?: VariableDefinition; done: Set<object> } = { done: new Set() };

  constructor(private readonly analysis: Analysis) {
    const { file } = analysis;
    this.context = contextAt(analysis, 0);
    this.redefinitions = file.document.variables.filter((node) => file.definitionsOf(node.name.text)[0] !== node);
  }

  run(): Doubt[] {
    const { file } = this.analysis;
    for (const request of file.document.requests) this.walkRequest(request);
    for (const { start, overrides } of file.document.runs) {
      const user = this.userAt(start, 'error', []);
      for (const { value } of overrides)
        for (const { expression } of placeholdersIn(value)) this.follow(expression.text, expression, user);
    }
    for (const node of file.document.variables) {
      if (this.reached.has(node) || !node.value.text.includes('{{')) continue;
      const user = { ...this.userAt(node.end, 'warning', []), isUnused: true, done: this.reached };
      this.enter({ kind: 'file', definition: { owner: file, node } }, node.name.text, node.name, user);
    }
    return this.doubts;
  }

  private walkRequest(request: RequestNode): void {
    const user = this.userAt(request.requestLine.start, gravestFor(request), localNamesOf(request));
    for (const { expression } of placeholdersOf(request, this.analysis.file.document))
      this.follow(expression.text, expression, user);
    for (const directive of request.directives) {
      const list = loopNames(directive)?.list;
      if (list) this.follow(list.text, list, user);
    }
  }

  private userAt(offset: number, severity: Severity, localNames: readonly Token[]): User {
    const after = lastEndingBy(this.redefinitions, offset);
    if (after !== this.stretch.after) this.stretch = { after, done: new Set() };
    const done = localNames.length === 0 && severity === 'error' ? this.stretch.done : new Set<object>();
    return { context: { ...this.context, offset }, severity, localNames, done, isUnused: false };
  }

  private follow(expression: string, blamed: Token, user: User, inside?: InFile<VariableDefinition>): void {
    const { file } = this.analysis;
    const { context } = user;
    const reference = cached(this.references, expression, () => parseReference(expression));
    if (reference.kind === 'exchange') {
      if (!file.findRequest(reference.request, context.offset)) this.doubt('request', reference.request, blamed, user);
    } else if (reference.kind === 'dynamic' && !expression.startsWith('$.')) {
      this.doubt('dynamic', expression, blamed, user);
    } else if (!isLocal(expression, user)) {
      const whole = lookUp(expression, context, inside);
      if (whole) return this.enter(whole, expression, blamed, user);
      const root = splitPath(expression)?.root;
      if (root === undefined) return this.doubt('unbound', expression, blamed, user);
      if (isLocal(root, user)) return;
      const holder = lookUp(root, context, inside);
      if (holder) this.enter(holder, root, blamed, user);
      if (holder || !file.findRequest(root, context.offset))
        this.doubt(holder ? 'member' : 'unbound', expression, blamed, user);
    }
  }

  private enter(binding: Binding, name: string, blamed: Token, user: User): void {
    if (binding.kind === 'given') return;
    const definition = binding.kind === 'file' ? binding.definition : undefined;
    const identity = binding.kind === 'file' ? binding.definition.node : binding.entry;
    if (user.done.has(identity)) return;
    if (this.trail.includes(identity) || this.trail.length >= DEEPEST_VARIABLE_NESTING)
      return this.doubt('cycle', name, blamed, user);
    // The engine does not look for placeholders in the elements of an array.
    const value =
      'value' in identity
        ? identity.value
        : detachedToken(identity.json.startsWith('[') ? '' : textOfJson(identity.json));
    const isOwn = definition?.owner === this.analysis.file;
    this.trail.push(identity);
    for (const { expression } of placeholdersIn(value))
      this.follow(expression.text, isOwn ? expression : blamed, user, definition);
    this.trail.pop();
    user.done.add(identity);
    this.reached.add(identity);
  }

  private doubt(kind: Doubt['kind'], expression: string, blamed: Token, { severity, context, isUnused }: User): void {
    this.doubts.push({ kind, expression, blamed, severity, offset: context.offset, isUnused });
  }
}

function isLocal(name: string, { localNames }: User): boolean {
  return localNames.length > 0 && localNames.some(({ text }) => text === name);
}
