import { Worker } from 'node:worker_threads';
import { assetPath } from '../assets';
import type { Job } from './protocol';

export function startWorker(job?: Job): Worker {
  // XPath needs the whole tree in memory, at up to 150 times the size of the body.
  const heapMb = job?.type === 'filter' && job.language === 'xml' ? 2048 : 512;
  return new Worker(assetPath('view-worker.js'), {
    workerData: job,
    stdout: job?.type === 'filter',
    // The host's own flags, such as an inspector port or a loader, are not for this thread.
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 8, maxOldGenerationSizeMb: heapMb },
  });
}
