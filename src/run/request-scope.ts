import { CancelledError, located } from '../errors';
import { resolveConnection } from '../prepare/connection';
import { textOfJson } from '../prepare/environment/entries';
import type { GivenValue, LiveValues, Question } from '../prepare/variables/context';
import { Scope } from '../prepare/variables/scope';
import { parsePrompt } from '../syntax/directives';
import type { RequestNode } from '../syntax/tree';
import type { Waiter } from './exchange-store';
import type { Step } from './plan';
import type { Deliver } from './pool';
import { Prerequisites } from './prerequisites';
import type { Run } from './run';
import { sendOptionsOf } from './send-options';

/**
 * How far resolving may go to get a value. `send` does all that is needed. `ask` puts questions and fetches tokens
 * but sends no prerequisite. `look` uses only what is at hand.
 */
export type Reach = 'send' | 'ask' | 'look';

/** One pass of a request's loop, and one element of its array variables. */
export interface Pass {
  readonly loopIndex?: number;
  readonly item?: readonly [name: string, value: GivenValue];
  readonly element?: number;
}

const SECRET_NAME = /pass|pwd|secret|token|key|credential|^pin$|^otp$/i;

/** The variables of one sending, and the means to fetch those that are not there yet. */
export class RequestScope {
  readonly prerequisites: Prerequisites;
  /** `request.variables`, as JSON text. */
  readonly requestVariables = new Map<string, string>();
  private readonly given: Map<string, GivenValue>;
  private readonly sendValues = new Map<string, string>();

  /** Without a node it is the scope of a `run` line at `offset`. */
  constructor(
    private readonly run: Run,
    private readonly step: Omit<Step, 'node'> & { readonly node?: RequestNode },
    private readonly offset: number,
    private readonly pass: Pass,
    waiter: Waiter,
    deliver: Deliver,
  ) {
    this.prerequisites = new Prerequisites(run, step, waiter, deliver);
    this.given = new Map(step.inputs.given);
    if (pass.item) this.given.set(...pass.item);
  }

  /** A new one sees what scripts have set since the last. A lenient one leaves standing what has no value. */
  open(reach: Reach, isLenient = false): Scope {
    const { run, step, offset, given, requestVariables, sendValues, pass } = this;
    const scope: Scope = new Scope({
      shared: step.context,
      offset,
      given,
      requestVariables,
      globals: run.globals.variables,
      sendValues,
      element: pass.element ?? 0,
      loopIndex: pass.loopIndex ?? pass.element ?? 0,
      live: this.liveValues(reach, () => scope),
      isLenient,
    });
    return scope;
  }

  /** Asks each `# @prompt` that `--var` does not answer. The answers serve all elements of an array variable. */
  async askPrompts(reach: Reach, answers: Map<string, GivenValue>): Promise<void> {
    for (const directive of this.step.node?.directives ?? []) {
      if (directive.key !== 'prompt') continue;
      const { name, hint } = parsePrompt(directive);
      const masked = SECRET_NAME.test(name.text);
      let value = this.given.get(name.text) ?? answers.get(name.text);
      if (!value && reach === 'look') value = { json: '""', origin: 'unresolved' };
      value ??= {
        json: JSON.stringify(await this.ask({ name: name.text, hint: hint || undefined, masked }, directive.start)),
        origin: 'written',
      };
      if (masked) this.run.state.secrets.add(textOfJson(value.json));
      this.given.set(name.text, value);
      answers.set(name.text, value);
    }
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
    const mayAsk = reach !== 'look';
    return {
      exchange: (target, reference) =>
        reach === 'send' ? prerequisites.value(target, reference) : prerequisites.knownValue(target, reference),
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
