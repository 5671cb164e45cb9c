// Entry of the worker process. This thread only relays, so it can always cancel a job and notice its parent's end.
import { serialize } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { builtFile } from '#main/runtime/installation';
import type { FromWorker, ToWorker } from './jobs';

/** What Electron gives a utility process in place of Node's channel. */
interface ParentPort {
  on(event: 'message', listener: (event: { data: ToWorker }) => void): void;
  postMessage(bytes: Uint8Array): void;
}

const port = (process as { parentPort?: ParentPort }).parentPort;
const cancelled = new Int32Array(new SharedArrayBuffer(4));
const solver = new Worker(builtFile('node', 'solver-thread.js'), { workerData: cancelled, execArgv: [] });

// A plain exit would wait for threads that are deep in a kernel.
const die = () => process.kill(process.pid, 'SIGKILL');

function receive(message: ToWorker): void {
  Atomics.store(cancelled, 0, message.type === 'cancel' ? 1 : 0);
  if (message.type === 'job') solver.postMessage(message);
}

if (port) port.on('message', ({ data }) => receive(data));
else process.on('message', receive).on('disconnect', die).on('error', die);
// Electron cannot send an array that lies in shared memory. Node's serializer copies it, as Node's own channel does.
solver.on('message', (message: FromWorker) => (port ? port.postMessage(serialize(message)) : process.send!(message)));

// Ctrl+C reaches the whole process group, and it is for the parent to decide what becomes of the run.
process.on('SIGINT', () => {});
const parent = process.ppid;
setInterval(() => process.ppid !== parent && die(), 500);
