import { instantiate, type KernelInstance } from './kernels';
import { Slot, waitWhile, workThrough, type ArenaNotice, type HelperSetup } from './task-board';

/** The main loop of a pool thread. `receive` returns the next notice sent to it, without an event loop. */
export function servePool({ module, board, thread }: HelperSetup, receive: () => ArenaNotice): never {
  const instances: KernelInstance[] = [];
  const instanceOf = (arena: number) => {
    while (instances.length <= arena) instances.push(instantiate(module, receive().memory));
    return instances[arena];
  };
  for (;;) {
    waitWhile(board, Slot.Unclaimed, (unclaimed) => unclaimed === 0);
    workThrough(board, thread, instanceOf);
  }
}
