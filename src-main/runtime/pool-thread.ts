// Entry of the pool's threads.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { servePool } from '#engine/numerics/simd/helper';
import type { ArenaNotice, HelperSetup } from '#engine/numerics/simd/task-board';

servePool(workerData as HelperSetup, () => receiveMessageOnPort(parentPort!)!.message as ArenaNotice);
