import { cached } from '../cached';
import { CancelledError, located, type Warning } from '../errors';
import { resolveConnection } from '../prepare/connection';
import { textOfJson } from '../prepare/environment/entries';
import type { GivenValue, LiveValues, Question, Selections } from '../prepare/variables/context';
import { Scope } from '../prepare/variables/scope';
import { isSecretPromptName } from '../secret-names';
import { findDirective, parsePrompt } from '../syntax/directives';
import type { RequestNode } from '../syntax/tree';
import { Skip } from './ledger';
import { disabledReason } from './passes';
import { Prerequisites, type Caller } from './prerequisites';
import type { RunContext } from './run-context';
import { sendOptionsOf } from './send-options';
import type { Pass, Place } from './step';

/**
 * How far resolving may go to get a value. `send` does all that is needed. `ask` puts questions and fetches tokens
 * but sends no prerequisite. `look` uses what is at hand or on its way, and `glance` does not even wait.
 */
export type Reach = 'send' | 'ask' | 'look' | 'glance';

/** One pass of a request's loop, and one element of its array variables. */
export interface Position extends Pass {
  readonly element?: number;
  /** How many elements there are, once the first sending has found out. */
  readonly count?: number;
  readonly selections?: Selections;
}

/** The answers to prompts, shared by the sendings of one request. */
export type Answers = Map<string, Promise<GivenValue>>;

/** The variables of one sending, and the means to fetch those that are not there yet. */
export class RequestScope {
  readonly prerequisites: Prerequisites;
  /** `request.variables`, as JSON text. */
  readonly requestVariables = new Map<string, string>();
  readonly warnings: Warning[] = [];
  /** The item of the loop and the answers to prompts. */
  private readonly local = new Map<string, GivenValue>();
  private readonly sendValues = new Map<string, string>();

  /** Without a node it is the scope of a `run` line at `offset`. */
  constructor(
    private readonly run: RunContext,
    private readonly step: Place & { readonly node?: RequestNode },
    private readonly offset: number,
    private readonly position: Position,
    private readonly caller: Caller,
  ) {
    this.prerequisites = new Prerequisites(step, caller);
    if (position.item) this.local.set(...position.item);
  }

  /**
   * A new one sees what scripts have set since the last. A lenient one leaves standing what has no value. Unless it
   * `isAside`, what it reads counts as part of the request.
   */
  open(reach: Reach, isLenient = false, isAside = false): Scope {
    const { run, step, offset, requestVariables, sendValues, position } = this;
    const scope: Scope = new Scope({
      shared: step.context,
      offset,
      given: { get: (name) => this.given(name, isAside) },
      requestVariables,
      globals: { get: (name) => this.global(name, isAside) },
      sendValues,
      element: position.element ?? 0,
      // What is read leniently or aside may use the request's arrays, but adds none.
      selections: isLenient || isAside ? new Map(position.selections) : position.selections,
      loopIndex: position.loopIndex ?? position.element ?? 0,
      live: this.liveValues(reach, () => scope),
      isLenient,
      warn: reach === 'send' || run.options.dryRun ? (warning) => this.warn(warning) : undefined,
      isSaved: async (file) =>
        (await import('./saved-files')).isSavedFile(file, run.state.savedFiles, this.open('glance', true, true)),
    });
    return scope;
  }

  /** Throws a Skip under `# @disabled`. */
  async refuseDisabled(isPrerequisite: boolean): Promise<void> {
    const { node } = this.step;
    if (!node || !findDirective(node, 'disabled') || (this.run.options.includeDisabled && !isPrerequisite)) return;
    const reason = await disabledReason(node, this.open('look'));
    if (reason !== undefined) throw new Skip(reason);
  }

  /** Asks each `# @prompt` that `--var` does not answer. */
  async askPrompts(reach: Reach, answers: Answers): Promise<void> {
    for (const directive of this.step.node?.directives ?? []) {
      if (directive.key !== 'prompt') continue;
      const { name, hint } = parsePrompt(directive);
      const masked = isSecretPromptName(name.text);
      const ask = async (): Promise<GivenValue> => {
        if (reach === 'look') return { json: '""', origin: 'unresolved' };
        const answer = await this.ask({ name: name.text, hint: hint || undefined, masked }, directive.start);
        return { json: JSON.stringify(answer), origin: 'input' };
      };
      const value = this.given(name.text, false) ?? (await cached(answers, name.text, ask));
      if (masked) this.run.state.secrets.add(textOfJson(value.json));
      this.local.set(name.text, value);
    }
  }

  private given(name: string, isAside: boolean): GivenValue | undefined {
    const local = this.local.get(name);
    if (!local && !isAside) this.caller.lineage.noteVariable(name);
    return local ?? this.step.inputs.given.get(name);
  }

  private global(name: string, isAside: boolean): string | undefined {
    const { globals, setters } = this.run;
    if (!isAside) this.prerequisites.noteGlobal(setters.get(name));
    return globals.variables.get(name);
  }

  private warn(warning: Warning): void {
    if (!this.warnings.some(({ message }) => message === warning.message)) this.warnings.push(warning);
  }

  private async ask(question: Question, offset: number): Promise<string> {
    try {
      return answered(await this.run.state.host.ask(question, this.run.options.signal));
    } catch (error) {
      throw located(error, this.step.context.file.locate(offset));
    }
  }

  private liveValues(reach: Reach, scope: () => Scope): LiveValues {
    const { prerequisites, run } = this;
    const { host } = run.state;
    const mayAsk = reach === 'send' || reach === 'ask';
    return {
      exchange: (target, reference) =>
        reach === 'send'
          ? prerequisites.value(target, reference)
          : prerequisites.knownValue(target, reference, reach !== 'glance'),
      ask: async (question) => (mayAsk ? this.ask(question, this.offset) : undefined),
      namedSecret: async (name) =>
        mayAsk ? answered(await host.namedSecret(name, run.options.environment, run.options.signal)) : undefined,
      token: async (id, kind, configuration) => (mayAsk ? this.token(id, kind, configuration, scope()) : undefined),
    };
  }

  private async token(
    id: string,
    kind: 'access' | 'id',
    configuration: Record<string, unknown>,
    scope: Scope,
  ): Promise<string> {
    const { run, step } = this;
    const { transport, secrets } = run.state;
    const tokenUrl = configuration['Token URL'];
    const connection = await resolveConnection(
      step.node ?? { directives: [] },
      typeof tokenUrl === 'string' ? tokenUrl : '',
      scope,
      run.options,
    );
    return (await run.state.tokenBroker()).token({
      id,
      kind,
      scope: JSON.stringify([step.context.access.workspace.root, run.options.environment]),
      configuration,
      transport,
      sendOptions: { ...sendOptionsOf(connection, step.context, run.options.signal), retries: 0 },
      secrets,
    });
  }
}

function answered(answer: string | undefined): string {
  if (answer === undefined) throw new CancelledError();
  return answer;
}
