import { MessageChannel, Worker } from 'node:worker_threads';
import { assetPath } from '../../assets';
import { CancelledError, codeOf, messageOf } from '../../errors';
import type { ScriptCall, ScriptOutcome } from '../script-call';
import { answersFor } from './answers';
import { ScriptError } from './errors';
import { memoryLimitMessage, type ScriptLimits, timeLimitMessage } from './limits';
import type { Answer, Job, WorkerMessage, WorkerSetup } from './messages';

const IDLE_LIFE_MS = 30_000;
/** QuickJS stops a script itself. The thread is ended only if that fails, as it can inside one long built-in call. */
const GRACE_MS = 1000;

interface RunningScript {
  onMessage(message: WorkerMessage): void;
  /** The thread is gone: by a fault, or on purpose when there is no error. */
  onEnd(error?: Error): void;
}

/** One worker thread, which runs one script at a time. */
export class ScriptThread {
  private readonly channel = new MessageChannel();
  private readonly answered = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private current: RunningScript | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onStop: (thread: ScriptThread) => void) {
    const workerData: WorkerSetup = { answers: this.channel.port2, answered: this.answered };
    this.worker = new Worker(assetPath('script-worker.js'), {
      workerData,
      transferList: [workerData.answers],
      env: {},
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: 512, stackSizeMb: 16 },
    });
    this.worker.on('message', (message: WorkerMessage) => this.current?.onMessage(message));
    this.worker.on('error', (error) => void this.stop(error));
  }

  get isIdle(): boolean {
    return !this.current;
  }

  async run(call: ScriptCall, limits: ScriptLimits): Promise<ScriptOutcome> {
    const cancel = (): void => void this.stop();
    call.signal.addEventListener('abort', cancel);
    clearTimeout(this.timer);
    this.worker.ref();
    try {
      return await new Promise<ScriptOutcome>((resolve, reject) => {
        this.current = {
          onMessage: this.follower(call, limits, resolve),
          onEnd: (error) => (error ? resolve(outcomeOfFault(error, call, limits)) : reject(new CancelledError())),
        };
        this.worker.postMessage(jobOf(call, limits));
      });
    } finally {
      call.signal.removeEventListener('abort', cancel);
      this.current = undefined;
      this.worker.unref();
      this.stopAfter(IDLE_LIFE_MS);
    }
  }

  async stop(error?: Error): Promise<void> {
    clearTimeout(this.timer);
    this.onStop(this);
    this.current?.onEnd(error);
    this.channel.port1.close();
    await this.worker.terminate();
  }

  private follower(
    call: ScriptCall,
    limits: ScriptLimits,
    finish: (outcome: ScriptOutcome) => void,
  ): RunningScript['onMessage'] {
    const answers = answersFor(call);
    let deadline = 0;
    const watch = (): void => this.stopAfter(deadline - performance.now(), new ScriptError(timeLimitMessage(limits)));
    return (message) => {
      if (message.type === 'started') {
        deadline = performance.now() + limits.runMs + GRACE_MS;
        watch();
      } else if (message.type === 'question') {
        if (message.name === 'sleep') deadline += Number(message.args[0]);
        watch();
        void this.answer(() => (answers[message.name] as (...args: unknown[]) => Promise<unknown>)(...message.args));
      } else {
        const { failure, ...outcome } = message.report;
        finish(failure ? { ...outcome, error: new ScriptError(failure.message, failure) } : outcome);
      }
    };
  }

  private async answer(find: () => Promise<unknown>): Promise<void> {
    let answer: Answer;
    try {
      answer = { value: await find() };
    } catch (error) {
      answer = { error: messageOf(error) };
    }
    this.channel.port1.postMessage(answer);
    Atomics.store(this.answered, 0, 1);
    Atomics.notify(this.answered, 0);
  }

  private stopAfter(milliseconds: number, error?: Error): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.stop(error), Math.max(milliseconds, 0)).unref();
  }
}

function jobOf({ script, request, response, variables, globalHeaders }: ScriptCall, limits: ScriptLimits): Job {
  const head = response && {
    status: response.status,
    statusText: response.statusText,
    headers: response.headers,
    contentType: response.contentType,
    size: response.body.size,
  };
  return { script, request, response: head, variables, globalHeaders, limits };
}

function outcomeOfFault(cause: Error, { script }: ScriptCall, limits: ScriptLimits): ScriptOutcome {
  const message =
    cause instanceof ScriptError
      ? cause.message
      : codeOf(cause) === 'ERR_WORKER_OUT_OF_MEMORY'
        ? memoryLimitMessage(limits)
        : `The script could not be run: ${cause.message}`;
  const error = new ScriptError(message, { location: script.location, cause });
  return { globals: new Map(), requestVariables: new Map(), globalHeaders: new Map(), checks: [], logs: [], error };
}
