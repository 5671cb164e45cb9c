import { availableParallelism } from 'node:os';
import { OperatorCache } from '../../native-workers/operators/cache';
import { startPool } from './node-pool';

/** What a worker keeps between jobs: its threads and its last operator. */
export class Workbench {
  private cache?: OperatorCache;
  /** Memory of pools that were replaced, which the process may never get back. */
  private abandonedBytes = 0;

  /** `poll` is called often during long work, and throws to cancel it. */
  constructor(private readonly poll: () => void = () => {}) {}

  get idleBytes(): number {
    return this.abandonedBytes + (this.cache?.pool.idleBytes ?? 0);
  }

  operators(threads?: number | null): OperatorCache {
    const wanted = threads ?? availableParallelism();
    if (this.cache?.pool.threads !== wanted) {
      this.cache?.clear();
      this.abandonedBytes = this.idleBytes;
      this.cache?.pool.close();
      this.cache = new OperatorCache(startPool(wanted));
      this.cache.pool.poll = this.poll;
    }
    return this.cache;
  }
}
