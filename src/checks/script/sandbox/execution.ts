import { EvalFlags, JSException, type JSValueHandle, type QuickJS } from 'quickjs-wasi';
import { messageOf } from '../../../errors';
import { shortenBetweenWords } from '../../../shorten';
import type { CheckResult } from '../../results';
import { ScriptError } from '../errors';
import { memoryLimitMessage, timeLimitMessage } from '../limits';
import type { Ask, Job, Report } from '../messages';
import type { Engine } from './engine';
import { type Control, hostFunctions, type Thrown } from './host-functions';
import { Recorder } from './recorder';
import { Rejections } from './rejections';
import { Sources } from './sources';

const LONGEST_MESSAGE = 2000;
const MODULE_SYNTAX =
  /(?:^|[;}]|\*\/)[ \t]*(?:import(?:\s*[{*"']|\s+[\w$]+\s*(?:,|from\b))|export\s*(?:[{*]|(?:default|const|let|var|function|class|async)\b))/m;

/** One run of one script. */
export class Execution {
  private readonly recorder: Recorder;
  private readonly sources: Sources;
  private readonly rejections = new Rejections();
  private machine!: QuickJS;
  private driver!: JSValueHandle;
  private deadline = Infinity;
  private sleptMs = 0;
  private value: string | undefined;
  private failure: Thrown | undefined;
  /** A limit has been passed, and no more of the script may run. */
  private isStopped = false;

  constructor(
    private readonly job: Job,
    private readonly ask: Ask,
  ) {
    this.recorder = new Recorder(job);
    this.sources = new Sources(job.script, ask);
  }

  /** Sets up the script API, whose code takes `host` from the global object and leaves `driver` in its place. */
  async install(engine: Engine): Promise<void> {
    const machine = await engine.newMachine(this.job.limits, {
      interruptHandler: () => this.isOutOfTime(),
      onUnhandledRejection: this.rejections.track,
      moduleLoader: {
        normalize: (importer, specifier) => this.resolveImport(importer, specifier),
        load: (name) => this.sources.named(name).code,
      },
    });
    this.machine = machine;
    const functions = new Map(Object.entries(hostFunctions(this.job, this.recorder, this.control(), this.ask)));
    let answer: JSValueHandle | undefined;
    const host = machine.newFunction('host', (name, args) => {
      // The script has a reference of its own to an answer, and ours would keep it in memory for good.
      answer?.dispose();
      if (this.isOutOfTime()) throw new ScriptError('Stopped.');
      const call = functions.get(name.toString()) as (...values: unknown[]) => unknown;
      const result = call(...(JSON.parse(args.toString()) as unknown[]));
      return result === undefined ? machine.undefined : (answer = machine.newString(JSON.stringify(result)));
    });
    machine.setProp(machine.global, 'host', host);
    machine.evalCode(engine.apiCode, 'api');
    this.driver = machine.evalCode('try { driver } finally { delete globalThis.driver }');
  }

  run(): Report {
    this.deadline = performance.now() + this.job.limits.runMs;
    try {
      this.evaluate();
    } catch (error) {
      // The driver catches all that a script throws, except what QuickJS lets no script catch.
      const thrown = error instanceof JSException && {
        message: `${error.name}: ${error.message}`,
        stack: error.stack ?? '',
      };
      if (thrown && isOutOfMemory(thrown)) this.stop(memoryLimitMessage(this.job.limits), thrown.stack);
      else this.stop(`The script could not go on: ${messageOf(error)}`, '');
    }
    const report = { ...this.recorder.report(), value: this.value };
    if (!this.failure) return report;
    const { message, stack } = this.failure;
    const text = shortenBetweenWords(this.sources.describe(message, stack), LONGEST_MESSAGE);
    return { ...report, failure: { message: text, location: this.sources.locate(stack) } };
  }

  private evaluate(): void {
    this.attempt(() => this.drive('follow', this.start()));
    do {
      while (!this.isOutOfTime() && !this.attempt(() => this.machine.executePendingJobs()));
    } while (this.drive('advance'));
    if (this.isStopped) return;
    // Only now is it certain that no test will handle what the script left.
    for (const { reason, stage } of this.rejections.list()) this.drive('lost', reason, this.machine.newNumber(stage));
    this.drive('finish');
  }

  /** Without imports a script runs in sloppy mode, as older handlers need. Its first line stays the first line. */
  private start(): JSValueHandle {
    const { code, isExpression } = this.job.script;
    if (isExpression) return this.machine.evalCode(`(async () => (${code}\n))()`, Sources.MAIN);
    try {
      return this.machine.evalCode(`(async () => {${code}\n})()`, Sources.MAIN);
    } catch (error) {
      // The parser is asked first, since the pattern also finds an "import" in a comment or a string.
      if (!(error instanceof JSException && error.name === 'SyntaxError' && MODULE_SYNTAX.test(code))) throw error;
      return this.machine.evalCode(code, Sources.MAIN, EvalFlags.TYPE_MODULE);
    }
  }

  /** Hands what the script throws to the driver. Returns whether the work came to its end. */
  private attempt(work: () => unknown): boolean {
    try {
      work();
      return true;
    } catch (error) {
      if (!(error instanceof JSException)) throw error;
      this.drive('threw', error.handle);
      return false;
    }
  }

  private drive(method: 'follow' | 'threw' | 'advance' | 'lost' | 'finish', ...args: JSValueHandle[]): boolean {
    if (this.isOutOfTime()) return false;
    const result = this.driver.getProp(method).consume((call) => this.machine.callFunction(call, this.driver, ...args));
    return result.consume((handle) => handle.toBoolean());
  }

  /** A file that cannot be imported ends the script, at the line that names it. */
  private resolveImport(importer: string, specifier: string): string {
    try {
      return this.sources.resolve(importer, specifier);
    } catch (error) {
      const lines = this.sources.named(importer).code.split('\n');
      const line = lines.findIndex((text) => text.includes(`'${specifier}'`) || text.includes(`"${specifier}"`)) + 1;
      this.stop(messageOf(error), `${importer}:${line || 1}`);
      throw error;
    }
  }

  private control(): Control {
    return {
      testStarted: () => ++this.rejections.stage,
      testEnded: (name, stack, failure, replaces) => {
        if (failure && isOutOfMemory(failure)) this.stop(memoryLimitMessage(this.job.limits), failure.stack + stack);
        return this.isStopped
          ? undefined
          : this.recorder.check(this.resultOf(name, stack, failure), replaces ?? undefined);
      },
      fail: (failure) => {
        if (isOutOfMemory(failure)) this.stop(memoryLimitMessage(this.job.limits), failure.stack);
        this.failure ??= failure;
      },
      setValue: (json) => (this.value = json),
      sleep: (milliseconds) => this.sleep(Math.max(Number(milliseconds) || 0, 0)),
    };
  }

  private resultOf(name: string, stack: string, failure: Thrown | null): CheckResult {
    const location = this.sources.locate(`${failure?.stack}\n${stack}`);
    const reason = failure && { message: this.sources.describe(failure.message, failure.stack) };
    return { name, passed: !failure, location, ...reason };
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
    try {
      this.machine.evalCode(')', 'api');
    } catch (error) {
      if (error instanceof JSException) return error.stack ?? '';
    }
    return '';
  }
}

function isOutOfMemory({ message }: Thrown): boolean {
  return message === 'InternalError: out of memory';
}
