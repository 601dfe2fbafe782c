import type { CheckResult, ScriptLog } from '../checks/results';
import { CancelledError, InputError, located, messageOf, ReqlineError, TransferError } from '../errors';
import { directiveValue } from '../prepare/connection';
import { prepareMessage, type PreparedMessage } from '../prepare/message/message';
import type { OutgoingRequest, SaveTarget } from '../prepare/request';
import { resolveSaveTarget } from '../prepare/save-target';
import type { Scope } from '../prepare/variables/scope';
import { findDirective, parseSleep } from '../syntax/directives';
import type { ScriptNode } from '../syntax/tree';
import { pause } from '../transport/retry';
import type { CheckContext } from './checking';
import type { Attempt, RequestResult } from './events';
import { OUTCOMES, Skip } from './ledger';
import { elementCount } from './passes';
import type { Job } from './pool';
import type { Caller } from './prerequisites';
import { RequestScope, type Answers, type Position } from './request-scope';
import { scriptHeaders, type RunContext } from './run-context';
import type { Exchanged } from './scripts';
import { labelOf, sourceOfStep } from './source';
import { isNamed, type Step } from './step';
import { Transmission } from './transmission';
import { isSafeMethod } from './turn';

/** A request's turn, as itself or as a prerequisite. */
export interface SendingPlace extends Job {
  readonly step: Step;
  readonly caller: Caller;
  readonly answers: Answers;
  readonly isPrerequisite: boolean;
}

/** One attempt at a request: scripts, resolving, the transfer and the checks. */
export class Sending {
  /** Known once the request is resolved: how many elements its array variables have. */
  elements: number | undefined;
  private readonly attempt: Omit<Attempt, 'iteration'> & { iteration?: number };
  private readonly variables: RequestScope;
  private readonly checks: CheckResult[] = [];
  private readonly logs: ScriptLog[] = [];
  private readonly notes: string[] = [];
  private request?: OutgoingRequest;
  private readonly transmission: Transmission;

  constructor(
    private readonly run: RunContext,
    private readonly place: SendingPlace,
    private readonly position: Position,
    /** Gets the result while its body is still held. */
    private readonly keep: (result: RequestResult) => Promise<void> | undefined,
  ) {
    const { step, caller, isPrerequisite } = place;
    this.variables = new RequestScope(run, step, step.node.requestLine.start, position, caller);
    this.attempt = Object.assign(run.ledger.newAttempt(sourceOfStep(step, run.state.host), isPrerequisite), {
      iteration: position.element ?? position.loopIndex ?? step.inputs.row,
      mayLog: !findDirective(step.node, 'nolog'),
    });
    this.transmission = new Transmission(run, step, this.attempt, this.variables.warnings, (note) =>
      this.notes.push(note),
    );
  }

  async perform(): Promise<void> {
    const { run, attempt, place } = this;
    await run.ledger.emit({ type: 'start', attempt });
    let result: RequestResult;
    try {
      await this.exchange();
      result = this.resultOf();
    } catch (thrown) {
      result = this.resultOf(
        thrown instanceof Skip
          ? thrown
          : asReqlineError(located(thrown, place.step.context.file.locate(place.step.node.requestLine.start))),
      );
    }
    try {
      await this.keep(result);
      await run.ledger.finish(result, place.deliver);
    } finally {
      this.transmission.transferred?.release();
      this.variables.prerequisites.release();
    }
  }

  private async exchange(): Promise<void> {
    const { run, variables } = this;
    const { step, answers } = this.place;
    const { node, context } = step;
    const { dryRun, signal } = run.options;
    const reach = dryRun ? 'look' : 'send';
    await this.refuseUnsendable();
    const assertions =
      node.assertions.length > 0 ? (await import('./checking')).readAssertions(node.assertions, context.file) : [];
    if (node.directives.length > 0) {
      await variables.prerequisites.sendReferenced(node, true);
      await variables.askPrompts(reach, answers);
    }
    if (!dryRun) for (const script of node.scriptsBefore) await this.runScript(script);
    if (this.checks.some(({ passed }) => !passed))
      return void this.notes.push('Not sent, since a check before it failed.');

    // In a dry run no script has set its variables, so a file with scripts may lack some.
    const scope = variables.open(reach, run.hasSkippedScripts);
    const message = await prepareMessage(node, scope, scriptHeaders(run.globals));
    this.request = message.request;
    this.notes.push(...message.notes);
    const saves = await this.saveTargets(scope);
    this.countElements(scope);
    if (assertions.length > 0) {
      const lenient = variables.open('glance', true, true).iteratingLike(scope);
      await (await import('./checking')).refuseBadMeasures(node, context.file, lenient);
    }
    if (dryRun) throw new Skip('Dry run.');

    await this.confirm(message);
    const sleepMs = await directiveValue(node, 'sleep', parseSleep, scope);
    if (sleepMs) await pause(sleepMs, signal);
    const response = await this.transmission.send(message, scope, saves, (request) => this.depart(request, saves));
    const exchanged = { request: message.request, response, scope };
    for (const script of node.scriptsAfter) await this.runScript(script, exchanged);
    if (assertions.length > 0) await this.assert(assertions, exchanged);
  }

  private async refuseUnsendable(): Promise<void> {
    const { run, variables } = this;
    const { step, isPrerequisite } = this.place;
    const { node, context } = step;
    await variables.refuseDisabled(isPrerequisite);
    for (const { severity, code, message, start } of node.problems) {
      if (severity === 'error') throw new InputError(message, { location: context.file.locate(start) });
      if (severity === 'warning') variables.warnings.push({ message, location: context.file.locate(start) });
      else if (code === 'curl') this.notes.push(`Line ${context.file.locate(start).line}: ${message}`);
    }
    const { host } = run.state;
    if (host.warningsOf) variables.warnings.push(...(await host.warningsOf(context, node)));
  }

  private async saveTargets(scope: Scope): Promise<SaveTarget[]> {
    const { step, isPrerequisite } = this.place;
    const { saveTo } = this.run.options;
    if (saveTo && !isPrerequisite) return [saveTo];
    const targets: SaveTarget[] = [];
    for (const save of step.node.saves) targets.push(await resolveSaveTarget(save, scope));
    return targets;
  }

  private countElements(scope: Scope): void {
    this.elements = elementCount(scope);
    if (this.elements === undefined) return;
    if (this.elements === 0) {
      const names = [...scope.arrays.keys()];
      // They would be about the element that is not there.
      this.variables.warnings.length = 0;
      throw new Skip(`${names.join(', ')} is an empty array. To send the array itself, write {{&${names[0]}}}.`);
    }
    this.attempt.iteration = this.position.element ?? 0;
  }

  private async confirm({ request, steps }: PreparedMessage): Promise<void> {
    const { node, context } = this.place.step;
    const note = findDirective(node, 'note');
    const isProtected = context.environment.isProtected && (steps !== undefined || !isSafeMethod(request.method));
    if (!note && !isProtected) return;
    const { host, secrets } = this.run.state;
    const what = secrets.mask(`${request.method} ${request.url}`);
    const questions = [
      note && ({ reason: 'note', message: `Send ${labelOf(node)}? ${note.value.text}`.trim() } as const),
      isProtected &&
        ({
          reason: 'protected',
          message: `The environment ${context.environment.name ?? '$shared'} is protected. Send ${what}?`,
        } as const),
    ];
    for (const question of questions)
      if (question && !(await host.confirm(question, this.run.options.signal))) throw new CancelledError();
  }

  private depart({ method, url }: OutgoingRequest, saves: readonly SaveTarget[]): Promise<void> {
    const { step, turn, isPrerequisite } = this.place;
    const { element = 0, count = this.elements ?? 1 } = this.position;
    const savedPaths = saves.flatMap((save) => (save.isFolder ? [] : save.path));
    return turn.depart({ node: step.node, method, url, savedPaths }, !isPrerequisite && element + 1 >= count);
  }

  private async runScript(script: ScriptNode, exchanged?: Exchanged): Promise<void> {
    const { run, variables } = this;
    const { step, caller } = this.place;
    const { applyChanges, callScript, scriptSource } = await import('./scripts');
    const outcome = await callScript(await scriptSource(script, step), run, step, variables, exchanged);
    applyChanges(outcome, run.globals, variables);
    for (const [name, value] of outcome.globals) {
      if (value === undefined || !isNamed(step.node)) run.setters.delete(name);
      else run.setters.set(name, { id: run.state.results.keyOf(step).id, step, lineage: caller.lineage });
    }
    this.checks.push(...outcome.checks);
    this.logs.push(...outcome.logs);
    if (outcome.error) throw outcome.error;
  }

  private async assert(
    assertions: ((context: CheckContext) => Promise<CheckResult>)[],
    exchanged: Exchanged,
  ): Promise<void> {
    const { run, variables } = this;
    const { step } = this.place;
    // An assertion may name its own request, as in `?? header Location endsWith {{create.id}}`.
    variables.prerequisites.own = { id: run.state.results.keyOf(step).id, ...exchanged };
    const context: CheckContext = {
      response: exchanged.response,
      durationMs: this.transmission.durationMs,
      signal: run.options.signal,
      scope: variables.open('send', false, true).iteratingLike(exchanged.scope),
      runScript: async (script) => (await import('./scripts')).callScript(script, run, step, variables, exchanged),
    };
    for (const assertion of assertions) this.checks.push(await assertion(context));
  }

  private resultOf(failure?: Skip | ReqlineError): RequestResult {
    const { attempt, checks, logs, notes } = this;
    const { request = this.request, transferred, durationMs } = this.transmission;
    const { warnings } = this.variables;
    const response = transferred?.response;
    const error = failure instanceof ReqlineError ? failure : undefined;
    if (this.run.options.failOnErrorStatus && response && response.status >= 400 && !error) {
      const { file, line } = attempt.source;
      const actual = String(response.status);
      checks.push({
        name: 'status < 400',
        passed: false,
        location: { file, line },
        message: `The server answered ${actual} ${response.statusText}`.trim() + '.',
        expected: '< 400',
        actual,
      });
    }
    const skipReason = failure instanceof Skip ? failure.message : undefined;
    const outcome = error
      ? OUTCOMES[error.kind]
      : checks.some(({ passed }) => !passed)
        ? 'failed'
        : failure
          ? 'skipped'
          : 'passed';
    return { attempt, outcome, request, response, error, skipReason, checks, logs, notes, warnings, durationMs };
  }
}

/** A bug in one request must not take the run's other results with it. */
function asReqlineError(thrown: unknown): ReqlineError {
  return thrown instanceof ReqlineError
    ? thrown
    : new TransferError(`Reqline met an unexpected error: ${messageOf(thrown)}`, { cause: thrown });
}
