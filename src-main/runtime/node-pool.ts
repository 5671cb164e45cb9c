import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { Pool } from '#engine/numerics/simd/pool';
import { builtFile } from './installation';

/** The engine's pool on Node's threads. They do not keep the process alive. */
export function startPool(threads = availableParallelism(), shardBytes?: number): Pool {
  return new Pool({
    wasm: readFileSync(builtFile('node', 'kernels.wasm')),
    threads,
    shardBytes,
    startThread(setup) {
      const worker = new Worker(builtFile('node', 'pool-thread.js'), { workerData: setup, execArgv: [] });
      worker.unref();
      return { notify: (notice) => worker.postMessage(notice), stop: () => void worker.terminate() };
    },
  });
}
