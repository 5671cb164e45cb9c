import { Arena } from './arena';
import { instantiate, MAX_PAGES, PAGE_BYTES, type KernelInstance } from './kernels';
import { BOARD_LENGTH, Slot, waitWhile, workThrough, type ArenaNotice, type HelperSetup } from './task-board';

export interface HelperThread {
  notify(notice: ArenaNotice): void;
  stop(): void;
}

export interface PoolOptions {
  readonly wasm: BufferSource;
  /** Counting the calling thread, which works too. */
  readonly threads: number;
  /** Starts a thread that calls `servePool`. */
  readonly startThread: (setup: HelperSetup) => HelperThread;
  /** How much of an operator's matrix goes in one memory. The rest of its 4 GiB is for vectors. */
  readonly shardBytes?: number;
}

const BATCHES_PER_THREAD = 24;

/** Threads and the WebAssembly memories that they share. Calls block, so use it off any thread that must respond. */
export class Pool {
  readonly threads: number;
  readonly shardBytes: number;
  /** Called before each kernel. It may throw, to abandon the work. */
  poll: () => void = () => {};
  private readonly module: WebAssembly.Module;
  private readonly board = new Int32Array(new SharedArrayBuffer(4 * BOARD_LENGTH));
  private readonly helpers: HelperThread[];
  private readonly arenas: Arena[] = [];

  constructor({ wasm, threads, startThread, shardBytes = 2 ** 31 }: PoolOptions) {
    this.threads = threads;
    this.shardBytes = shardBytes;
    this.module = new WebAssembly.Module(wasm);
    this.helpers = Array.from({ length: threads - 1 }, (_, i) =>
      startThread({ module: this.module, board: this.board, thread: i + 1 }),
    );
  }

  /** Memory that was released. WebAssembly memory never shrinks: only the end of the process returns it. */
  get idleBytes(): number {
    return this.arenas.reduce((sum, arena) => sum + arena.heldBytes - arena.usedBytes, 0);
  }

  /** An empty arena, to be released when its work is done. */
  arena(): Arena {
    const spare = this.arenas.find((arena) => !arena.inUse);
    if (spare) {
      spare.inUse = true;
      return spare;
    }
    const memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
    const instance = instantiate(this.module, memory);
    const index = this.arenas.length;
    for (const helper of this.helpers) helper.notify({ memory });
    this.arenas.push(new Arena(instance, this.threads, (...job) => this.dispatch(index, instance, ...job)));
    return this.arenas[index];
  }

  /** Lends `work` an empty arena, and releases it afterwards. */
  withArena<T>(work: (arena: Arena) => T): T {
    const arena = this.arena();
    try {
      return work(arena);
    } finally {
      arena.release();
    }
  }

  /** Releases any arenas that `build` took, if it fails or is cancelled. */
  building<T>(build: () => T): T {
    const taken = new Set(this.arenas.filter((arena) => arena.inUse));
    try {
      return build();
    } catch (error) {
      for (const arena of this.arenas) if (!taken.has(arena)) arena.release();
      throw error;
    }
  }

  close(): void {
    for (const helper of this.helpers) helper.stop();
  }

  private dispatch(
    arena: number,
    instance: KernelInstance,
    kernel: number,
    taskCount: number,
    values: readonly number[],
  ) {
    this.poll();
    if (taskCount === 1) return instance.kernels[kernel](0, 0, ...values);
    const { board } = this;
    const batchSize = Math.ceil(taskCount / (this.threads * BATCHES_PER_THREAD));
    const batchCount = Math.ceil(taskCount / batchSize);
    board[Slot.Arena] = arena;
    board[Slot.Pages] = instance.memory.buffer.byteLength / PAGE_BYTES;
    board[Slot.Kernel] = kernel;
    board[Slot.TaskCount] = taskCount;
    board[Slot.BatchSize] = batchSize;
    board[Slot.BatchCount] = batchCount;
    board[Slot.ArgumentCount] = values.length;
    board.set(values, Slot.Arguments);
    Atomics.store(board, Slot.Unfinished, batchCount);
    Atomics.store(board, Slot.Unclaimed, batchCount);
    Atomics.notify(board, Slot.Unclaimed);
    workThrough(board, 0, () => instance);
    waitWhile(board, Slot.Unfinished, (unfinished) => unfinished > 0);
    if (Atomics.exchange(board, Slot.Failed, 0)) throw new Error(`The ${instance.names[kernel]} kernel failed.`);
  }
}

/** Evaluations of the prism corner function: about a tenth of a second for each thread. */
const CORNERS_PER_SLICE = 8e6;

/** Cuts a long kernel run into short ones, between which a cancellation is noticed. */
export function inSlices(
  pool: Pool,
  taskCount: number,
  cornersPerTask: number,
  run: (first: number, count: number) => void,
): void {
  const size = pool.threads * Math.ceil(CORNERS_PER_SLICE / Math.max(1, cornersPerTask));
  for (let first = 0; first < taskCount; first += size) run(first, Math.min(size, taskCount - first));
}
