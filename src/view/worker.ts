// The entry of dist/view-worker.js. Started with a job, it does that job and ends; without one, it serves views.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { CancelledError, messageOf } from '../errors';
import { ServedCode } from './code/served-code';
import { runFormatJob } from './format-job';
import type { FromWorker, Job, Query, ToWorker } from './protocol';
import { matchesInTexts } from './search';
import { withinSearchLimit } from './search-limit';
import { ServedView } from './served-view';
import { ServedTable } from './table/served-table';

function serveViews(port: MessagePort): void {
  const views = new Map<number, ServedView>();
  const post = (message: FromWorker): void => port.postMessage(message);

  const open = ({ view, file, stamp, options }: ToWorker & { type: 'open' }): void => {
    try {
      const View = options.layout === 'table' ? ServedTable : options.language ? ServedCode : ServedView;
      views.set(view, new View(file, stamp, options, (status) => post({ type: 'status', view, status })));
    } catch (error) {
      post({ type: 'failure', view, error: messageOf(error) });
    }
  };

  const answer = async (view: ServedView | undefined, id: number, { name, args }: Query): Promise<void> => {
    try {
      if (!view) throw new CancelledError();
      post({ type: 'answer', id, answer: await (view[name] as (...all: unknown[]) => unknown)(...args) });
    } catch (error) {
      post({ type: 'answer', id, error: messageOf(error) });
    }
  };

  port.on('message', (message: ToWorker) => {
    const view = views.get(message.view);
    if (message.type === 'open') open(message);
    else if (message.type === 'grow') view?.grow(message.extent);
    else if (message.type === 'ask') void answer(view, message.id, message.query);
    else if (views.delete(message.view)) view?.close();
  });
}

async function runJob(port: MessagePort, job: Job): Promise<void> {
  if (job.type === 'format') runFormatJob(job);
  else if (job.type === 'search') port.postMessage(withinSearchLimit(() => matchesInTexts(job.texts, job.search)));
  else if (job.type === 'type') port.postMessage((await import('./shape/type-job')).runTypeJob(job));
  else if (job.language === 'xml')
    port.postMessage(await (await import('./xml-filter-job')).runXmlFilterJob(job, process.stdout));
  else port.postMessage(await (await import('./filter-job')).runFilterJob(job, process.stdout));
}

if (parentPort && workerData) void runJob(parentPort, workerData as Job);
else if (parentPort) serveViews(parentPort);
