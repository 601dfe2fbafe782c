import { Worker } from 'node:worker_threads';
import { assetPath } from '../assets';
import type { Job } from './protocol';

export function startWorker(job?: Job): Worker {
  return new Worker(assetPath('view-worker.js'), {
    workerData: job,
    stdout: job?.type === 'filter',
    // The host's own flags, such as an inspector port or a loader, are not for this thread.
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 8, maxOldGenerationSizeMb: 512 },
  });
}
