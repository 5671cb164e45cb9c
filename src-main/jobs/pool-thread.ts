// Entry of the pool's threads.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { servePool } from '../../native-workers/simd/helper';
import type { ArenaNotice, HelperSetup } from '../../native-workers/simd/task-board';

servePool(workerData as HelperSetup, () => receiveMessageOnPort(parentPort!)!.message as ArenaNotice);
