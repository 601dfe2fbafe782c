import { textOfJson } from '../../prepare/environment/entries';
import { DEEPEST_VARIABLE_NESTING } from '../../prepare/limits';
import { lastEndingBy, type InFile } from '../../prepare/request-file';
import type { ScopeContext } from '../../prepare/variables/context';
import { lookUp, splitPath, type Binding } from '../../prepare/variables/lookup';
import { allPlaceholdersIn, detachedToken, parseReference } from '../../syntax/placeholders';
import type { RequestNode, Severity, Token, VariableDefinition } from '../../syntax/tree';
import { contextAt, type Analysis } from '../analysis';
import { localNamesOf, loopNames, placeholdersOf } from '../templates';
import { gravestFor } from './finding';
import { maySetItself } from './headers';

/** A placeholder that the text alone does not prove right. */
export interface Doubt {
  /**
   * `member` is a path into a variable that exists. `cycle` also stands for nesting that is too deep. `host` is the
   * variable that a bare path needs.
   */
  readonly kind: 'unbound' | 'member' | 'dynamic' | 'request' | 'cycle' | 'host';
  readonly expression: string;
  /** The expression itself, or the one in this file that leads to it through an import or the environment. */
  readonly blamed: Token;
  /** Later uses of the same expression that raise the same doubt. */
  readonly repeats: Token[];
  readonly severity: Severity;
  /** A place from which names mean what they do to the request that needs it. */
  readonly offset: number;
  /** It stands in a definition that no request of this file uses. */
  readonly isUnused: boolean;
}

/** The requests to which every name means the same. */
interface User extends Pick<Doubt, 'severity' | 'isUnused'> {
  readonly context: ScopeContext;
  readonly localNames: readonly Token[];
  /** The definitions and entries that need no second look. */
  readonly done: Set<object>;
  /** The expressions followed so far, each with the doubts that blame it. */
  readonly followed: Map<string, readonly Doubt[]>;
}

/** Follows each placeholder through the definitions that the engine would use, without expanding any. */
export class VariableWalk {
  private readonly doubts: Doubt[] = [];
  private readonly context: ScopeContext;
  /** The definitions and entries being followed. */
  private readonly trail: object[] = [];
  private readonly reached = new Set<object>();
  /** Between two of these, every name means the same to all requests. */
  private readonly redefinitions: readonly VariableDefinition[];
  private stretch?: { after?: VariableDefinition; user: User };

  constructor(private readonly analysis: Analysis) {
    const { file } = analysis;
    this.context = contextAt(analysis, 0);
    this.redefinitions = file.document.variables.filter((node) => file.definitionsOf(node.name.text)[0] !== node);
  }

  visit(request: RequestNode): void {
    const user = this.userAt(request.requestLine.start, gravestFor(request), localNamesOf(request));
    for (const { expression } of placeholdersOf(request, this.analysis.file.document)) {
      const known = user.followed.get(expression.text);
      if (known) {
        for (const doubt of known) doubt.repeats.push(expression);
        continue;
      }
      const before = this.doubts.length;
      this.follow(expression.text, expression, user);
      const own = this.doubts.slice(before).filter(({ blamed }) => blamed === expression);
      // What a value from elsewhere lacks is reported at the first use alone.
      user.followed.set(
        expression.text,
        own.filter((doubt) => expression.text.includes(doubt.expression)),
      );
    }
    for (const directive of request.directives) {
      const list = loopNames(directive)?.list;
      if (list) this.follow(list.text, list, user);
    }
    const [url] = request.url;
    if (
      url?.text.startsWith('/') &&
      !maySetItself(request, 'host') &&
      !isLocal('host', user) &&
      !lookUp('host', user.context)
    )
      this.doubt('host', 'host', url, user);
  }

  /** Adds the `run` lines, and the definitions that no request has reached. */
  finish(): Doubt[] {
    const { file } = this.analysis;
    for (const { start, overrides } of file.document.runs) {
      const user = this.userAt(start, 'error', []);
      for (const { value } of overrides)
        for (const { expression } of allPlaceholdersIn(value)) this.follow(expression.text, expression, user);
    }
    for (const node of file.document.variables) {
      if (this.reached.has(node) || !node.value.text.includes('{{')) continue;
      const user = { ...this.userAt(node.end, 'warning', []), isUnused: true, done: this.reached };
      this.enter({ kind: 'file', definition: { owner: file, node } }, node.name.text, node.name, user);
    }
    return this.doubts;
  }

  private userAt(offset: number, severity: Severity, localNames: readonly Token[]): User {
    if (localNames.length > 0 || severity !== 'error') return this.newUser(offset, severity, localNames);
    const after = lastEndingBy(this.redefinitions, offset);
    if (!this.stretch || after !== this.stretch.after)
      this.stretch = { after, user: this.newUser(offset, severity, []) };
    return this.stretch.user;
  }

  private newUser(offset: number, severity: Severity, localNames: readonly Token[]): User {
    const context = { ...this.context, offset };
    return { context, severity, localNames, done: new Set(), followed: new Map(), isUnused: false };
  }

  private follow(expression: string, blamed: Token, user: User, inside?: InFile<VariableDefinition>): void {
    const { file } = this.analysis;
    const { context } = user;
    const reference = parseReference(expression);
    // What a nested placeholder names is known only on sending.
    if ((reference.kind === 'exchange' ? reference.request : expression).includes('{{')) return;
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
    const value = 'value' in identity ? identity.value : detachedToken(textOfJson(identity.json));
    const isOwn = definition?.owner === this.analysis.file;
    this.trail.push(identity);
    for (const { expression } of allPlaceholdersIn(value))
      this.follow(expression.text, isOwn ? expression : blamed, user, definition);
    this.trail.pop();
    user.done.add(identity);
    this.reached.add(identity);
  }

  private doubt(kind: Doubt['kind'], expression: string, blamed: Token, { severity, context, isUnused }: User): void {
    this.doubts.push({ kind, expression, blamed, repeats: [], severity, offset: context.offset, isUnused });
  }
}

function isLocal(name: string, { localNames }: User): boolean {
  return localNames.length > 0 && localNames.some(({ text }) => text === name);
}
