import { availableParallelism } from 'node:os';
import { Memo } from '#engine/base/memo';
import { OperatorCache } from '#engine/forward/operators/cache';
import type { Pool } from '#engine/numerics/simd/pool';
import { startPool } from './node-pool';

/** A judgement: it trades memory against repeating processing steps, each of which caches one result. */
const MAX_CACHED_RESULTS = 24;

/** What a worker keeps between jobs: its threads, its last operator and its last prepared surveys. */
export class EngineCache {
  readonly memo = new Memo();
  private readonly recent = new Map<string, unknown>();
  private cache?: OperatorCache;
  /** Memory of pools that were replaced, which the process may never get back. */
  private abandonedBytes = 0;

  /** `poll` is called often during long work, and throws to cancel it. */
  constructor(readonly poll: () => void = () => {}) {}

  get idleBytes(): number {
    return this.abandonedBytes + (this.cache?.pool.idleBytes ?? 0);
  }

  /** The threads that are running, or all cores if none is yet. */
  get pool(): Pool {
    return (this.cache ?? this.operators()).pool;
  }

  /** A least-recently-used cache of costly results, such as a survey after its terrain correction. */
  memoize<T>(key: string, make: () => T): T {
    const value = this.recent.has(key) ? (this.recent.get(key) as T) : make();
    this.recent.delete(key);
    this.recent.set(key, value);
    if (this.recent.size > MAX_CACHED_RESULTS) this.recent.delete(this.recent.keys().next().value!);
    return value;
  }

  operators(threads?: number | null): OperatorCache {
    const wanted = threads ?? availableParallelism();
    if (this.cache?.pool.threads !== wanted) {
      this.cache?.clear();
      this.abandonedBytes = this.idleBytes;
      this.cache?.pool.close();
      this.cache = new OperatorCache(startPool(wanted), this.memo);
      this.cache.pool.poll = this.poll;
    }
    return this.cache;
  }
}
