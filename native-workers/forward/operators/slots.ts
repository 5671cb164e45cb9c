import type { CellVector } from '#engine/numerics/linalg/operator';
import type { Arena } from '#engine/numerics/simd/arena';
import { CELL_RUN } from '#engine/numerics/simd/kernels';

/**
 * Permutes cells to and from an operator's own storage order, in which `slots[cell]` is a cell's index. All arrays are
 * the arena's.
 */
export function slotMover(arena: Arena, slots: Int32Array) {
  const staged = arena.array(Float32Array, slots.length);
  const runs = Math.ceil(slots.length / CELL_RUN);
  return {
    toSlots(values: CellVector, slotted: Float32Array) {
      staged.set(values);
      arena.run('toSlots', runs, slots.length, slots.byteOffset, staged.byteOffset, slotted.byteOffset);
    },
    fromSlots(slotted: Float32Array, values: CellVector) {
      arena.run('fromSlots', runs, slots.length, slots.byteOffset, staged.byteOffset, slotted.byteOffset);
      values.set(staged);
    },
  };
}
