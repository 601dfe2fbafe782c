import type { QuickJSContext, QuickJSHandle } from 'quickjs-emscripten-core';
import { messageOf } from '../../../errors';
import { shortenBetweenWords } from '../../../shorten';
import type { ScriptSource } from '../../script-call';
import { ScriptError } from '../errors';
import { memoryLimitMessage, timeLimitMessage } from '../limits';
import type { Ask, Job, Report } from '../messages';
import { type Control, hostFunctions, type Thrown } from './host-functions';
import { Recorder } from './recorder';
import { Sources } from './sources';

const LONGEST_MESSAGE = 2000;
const MODULE_SYNTAX =
  /(?:^|[;}]|\*\/)[ \t]*(?:import(?:\s*[{*"']|\s+[\w$]+\s*(?:,|from\b))|export\s*(?:[{*]|(?:default|const|let|var|function|class|async)\b))/m;

/** One run of one script. */
export class Execution {
  private readonly recorder: Recorder;
  private readonly sources: Sources;
  private driver: QuickJSHandle | undefined;
  private deadline = Infinity;
  private sleptMs = 0;
  private value: string | undefined;
  private failure: Thrown | undefined;
  private importFailure: Error | undefined;
  /** A limit has been passed, and no more of the script may run. */
  private isStopped = false;

  constructor(
    private readonly context: QuickJSContext,
    private readonly job: Job,
    private readonly ask: Ask,
  ) {
    this.recorder = new Recorder(job);
    this.sources = new Sources(job.script, ask);
  }

  /** Sets up the script API, whose code takes `host` from the global object and leaves `driver` in its place. */
  install(apiCode: string): void {
    const { context } = this;
    const functions = new Map(Object.entries(hostFunctions(this.job, this.recorder, this.control(), this.ask)));
    const host = context.newFunction('host', (name, args) => {
      if (this.isOutOfTime()) throw new ScriptError('Stopped.');
      const call = functions.get(context.getString(name)) as (...values: unknown[]) => unknown;
      const result = call(...(JSON.parse(context.getString(args)) as unknown[]));
      return result === undefined ? context.undefined : context.newString(JSON.stringify(result));
    });
    context.setProp(context.global, 'host', host);
    context.unwrapResult(context.evalCode(apiCode, 'api', { type: 'global' }));
    this.driver = context.unwrapResult(context.evalCode('try { driver } finally { delete globalThis.driver }'));
    context.runtime.setModuleLoader(
      (name) => (name ? this.sources.named(name).code : { error: this.importFailure ?? new ScriptError('Stopped.') }),
      (importer, specifier) => this.resolveImport(importer, specifier),
    );
    context.runtime.setInterruptHandler(() => this.isOutOfTime());
  }

  run(): Report {
    this.deadline = performance.now() + this.job.limits.runMs;
    try {
      this.evaluate();
    } catch (error) {
      this.stop(`The script could not go on: ${messageOf(error)}`, '');
    }
    const report = { ...this.recorder.report(), value: this.value };
    if (!this.failure) return report;
    const { message, stack } = this.failure;
    const text = shortenBetweenWords(this.sources.describe(message, stack), LONGEST_MESSAGE);
    return { ...report, failure: { message: text, location: this.sources.locate(stack) } };
  }

  private evaluate(): void {
    const { context } = this;
    const { code, type } = wrap(this.job.script);
    const result = context.evalCode(code, Sources.MAIN, { type });
    this.drive(result.error ? 'threw' : 'follow', result.error ?? result.value);
    while (!this.isOutOfTime()) {
      const jobs = context.runtime.executePendingJobs();
      if (jobs.error) this.drive('threw', jobs.error);
      else if (!this.drive('advance')) return;
    }
  }

  private drive(method: 'follow' | 'threw' | 'advance', ...args: QuickJSHandle[]): boolean {
    if (this.isStopped || !this.driver) return false;
    const result = this.context.callMethod(this.driver, method, args);
    // The driver catches all that a script throws, unless there is no memory left to do it with.
    if (result.error) this.stop(memoryLimitMessage(this.job.limits), '');
    return !result.error && result.value.consume((handle) => this.context.dump(handle) === true);
  }

  /** QuickJS loses an error that is thrown here, so it is kept for the loading of the empty name. */
  private resolveImport(importer: string, specifier: string): string {
    try {
      return this.sources.resolve(importer, specifier);
    } catch (error) {
      const lines = this.sources.named(importer).code.split('\n');
      const line = lines.findIndex((text) => text.includes(`'${specifier}'`) || text.includes(`"${specifier}"`)) + 1;
      this.importFailure = new ScriptError(messageOf(error));
      this.stop(messageOf(error), `${importer}:${line || 1}`);
      return '';
    }
  }

  private control(): Control {
    return {
      testEnded: (name, stack, failure) => {
        if (failure && isOutOfMemory(failure))
          return this.stop(memoryLimitMessage(this.job.limits), failure.stack + stack);
        const location = this.sources.locate(`${failure?.stack}\n${stack}`);
        const reason = failure && { message: this.sources.describe(failure.message, failure.stack) };
        this.recorder.check({ name, passed: !failure, location, ...reason });
      },
      fail: (failure) => {
        if (isOutOfMemory(failure)) this.stop(memoryLimitMessage(this.job.limits), failure.stack);
        this.failure ??= failure;
      },
      setValue: (json) => (this.value = json),
      sleep: (milliseconds) => this.sleep(Math.max(Number(milliseconds) || 0, 0)),
    };
  }

  private sleep(milliseconds: number): void {
    const { sleepMs } = this.job.limits;
    this.sleptMs += milliseconds;
    if (this.sleptMs > sleepMs) {
      this.stop(`A script may wait for ${sleepMs / 1000} s in all. For longer, use "# @sleep".`);
      throw new ScriptError('Stopped.');
    }
    this.deadline += milliseconds;
    this.ask('sleep', milliseconds);
  }

  private isOutOfTime(): boolean {
    if (!this.isStopped && performance.now() > this.deadline) this.stop(timeLimitMessage(this.job.limits));
    return this.isStopped;
  }

  private stop(message: string, stack?: string): void {
    if (this.isStopped) return;
    this.deadline = Infinity;
    this.failure = { message, stack: stack ?? this.currentStack() };
    this.isStopped = true;
  }

  /** A syntax error carries the stack, and making one runs no code that the script could have replaced. */
  private currentStack(): string {
    const { error } = this.context.evalCode(')', 'api', { type: 'global' });
    return error ? this.context.getString(this.context.getProp(error, 'stack')) : '';
  }
}

/** Without imports a script runs in sloppy mode, as older handlers need. Its first line stays the first line. */
function wrap({ code, isExpression }: ScriptSource): { code: string; type: 'global' | 'module' } {
  if (isExpression) return { code: `(async () => (${code}\n))()`, type: 'global' };
  return MODULE_SYNTAX.test(code) ? { code, type: 'module' } : { code: `(async () => {${code}\n})()`, type: 'global' };
}

function isOutOfMemory({ message }: Thrown): boolean {
  return message === 'InternalError: out of memory';
}
