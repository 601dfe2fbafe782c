import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { ScriptError } from './errors';
import type { Answer, Ask, Job, WorkerMessage, WorkerSetup } from './messages';
import { Engine } from './sandbox/engine';
import { Execution } from './sandbox/execution';

const { answers, answered } = workerData as WorkerSetup;
const engine = new Engine();

function post(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

const ask: Ask = (name, ...args) => {
  Atomics.store(answered, 0, 0);
  post({ type: 'question', name, args });
  while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
  const answer = receiveMessageOnPort(answers)?.message as Answer;
  if ('error' in answer) throw new ScriptError(answer.error);
  return answer.value as never;
};

async function run(job: Job): Promise<void> {
  const execution = new Execution(job, ask);
  await execution.install(engine);
  post({ type: 'started' });
  post({ type: 'done', report: execution.run() });
}

// A rejection ends the thread, and the main thread reports it.
parentPort?.on('message', (job: Job) => void run(job));
