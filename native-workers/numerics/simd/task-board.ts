import { PAGE_BYTES, type KernelInstance } from './kernels';

/** Indices into the shared Int32Array that is the pool's work queue. */
export const enum Slot {
  /** Batches of tasks that no thread has taken yet. */
  Unclaimed = 0,
  // A cache line apart, since idle threads poll the slot above.
  Unfinished = 16,
  Failed,
  Arena = 32,
  Pages,
  Kernel,
  TaskCount,
  BatchSize,
  BatchCount,
  ArgumentCount,
  Arguments,
}

export const BOARD_LENGTH = 64;

/** Tells a pool thread of a new memory. */
export interface ArenaNotice {
  readonly memory: WebAssembly.Memory;
}

/** What a pool thread is started with. */
export interface HelperSetup {
  readonly module: WebAssembly.Module;
  readonly board: Int32Array;
  readonly thread: number;
}

/** Runs batches until none is left. The job is read only after a claim, which keeps it from changing. */
export function workThrough(board: Int32Array, thread: number, instanceOf: (arena: number) => KernelInstance): void {
  for (let left = Atomics.load(board, Slot.Unclaimed); left > 0; left = Atomics.load(board, Slot.Unclaimed)) {
    if (Atomics.compareExchange(board, Slot.Unclaimed, left, left - 1) !== left) continue;
    try {
      runBatch(board, board[Slot.BatchCount] - left, thread, instanceOf(board[Slot.Arena]));
    } catch {
      Atomics.store(board, Slot.Failed, 1);
    }
    if (Atomics.sub(board, Slot.Unfinished, 1) === 1) Atomics.notify(board, Slot.Unfinished);
  }
}

function runBatch(board: Int32Array, batch: number, thread: number, { memory, kernels }: KernelInstance): void {
  // Another thread's growth of the memory reaches this one late unless it asks.
  if (memory.buffer.byteLength < board[Slot.Pages] * PAGE_BYTES) memory.grow(0);
  const kernel = kernels[board[Slot.Kernel]];
  const values = [0, thread];
  for (let i = 0; i < board[Slot.ArgumentCount]; i++) values.push(board[Slot.Arguments + i]);
  const end = Math.min((batch + 1) * board[Slot.BatchSize], board[Slot.TaskCount]);
  for (let task = batch * board[Slot.BatchSize]; task < end; task++) {
    values[0] = task;
    kernel(...values);
  }
}

/** Waking a sleeping thread can cost more than a product, so poll for about a millisecond first. */
const POLLS_BEFORE_SLEEP = 100_000;

export function waitWhile(board: Int32Array, slot: Slot, blocked: (value: number) => boolean): void {
  for (let polls = 0, value = Atomics.load(board, slot); blocked(value); value = Atomics.load(board, slot)) {
    if (++polls > POLLS_BEFORE_SLEEP) Atomics.wait(board, slot, value);
  }
}
