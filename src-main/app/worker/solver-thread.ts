// Entry of the thread that does a worker's jobs. It blocks, so it learns of a cancellation through shared memory.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '#engine/base/input-error';
import { messageOf } from '#main/runtime/errors';
import { Workbench } from '#main/runtime/workbench';
import type { RunEvent } from '#main/workflows/run/invert-job';
import { JOBS, type FromWorker, type ToWorker } from './jobs';

const cancelled = workerData as Int32Array;
const send = (message: FromWorker) => parentPort!.postMessage(message);
const workbench = new Workbench(() => {
  if (Atomics.load(cancelled, 0)) throw new Error('Cancelled.');
});

parentPort!.on('message', async ({ name, argument }: Extract<ToWorker, { type: 'job' }>) => {
  const job = JOBS[name] as (argument: unknown, workbench: Workbench, emit: (event: RunEvent) => void) => unknown;
  try {
    const value = await job(argument, workbench, (event) => send({ type: 'event', event }));
    send({ type: 'done', value, idleBytes: workbench.idleBytes });
  } catch (error) {
    const message = messageOf(error);
    send({ type: 'failed', message, isInputError: error instanceof InputError, idleBytes: workbench.idleBytes });
  }
});
