// Entry of the thread that does a worker's jobs. It blocks, so it learns of a cancellation through shared memory.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '#engine/base/input-error';
import { EngineCache } from '#main/runtime/engine-cache';
import type { RunEvent } from '#main/workflows/run/invert-job';
import { JOBS, type FromWorker, type ToWorker } from './jobs';

const cancelled = workerData as Int32Array;
const send = (message: FromWorker) => parentPort!.postMessage(message);
const engineCache = new EngineCache(() => {
  if (Atomics.load(cancelled, 0)) throw new Error('Cancelled.');
});

parentPort!.on('message', async ({ name, argument }: Extract<ToWorker, { type: 'job' }>) => {
  const job = JOBS[name] as (argument: unknown, engineCache: EngineCache, emit: (event: RunEvent) => void) => unknown;
  try {
    const value = await job(argument, engineCache, (event) => send({ type: 'event', event }));
    send({ type: 'done', value, idleBytes: engineCache.idleBytes });
  } catch (error) {
    const message = messageOf(error);
    send({ type: 'failed', message, isInputError: error instanceof InputError, idleBytes: engineCache.idleBytes });
  }
});
