// Moves sources between the blocks of the cell tree. A block is 4 × 4 × 4 floats: north, east, then down fastest.
// Each block has three 4 × 4 matrices (north, east, down) whose entry [own][parent's] carries it to its parent.
import { addProduct, BLOCK_RUN, intAt } from './lanes';

const BLOCK: usize = 256;
const TRANSFER: usize = 192;

/** Σₖ scalars[k·scalarStep] · vectors[k·vectorStep], over four terms. */
function combine(scalars: usize, scalarStep: usize, vectors: usize, vectorStep: usize): v128 {
  const first = f32x4.mul(v128.load32_splat(scalars), v128.load(vectors));
  const third = f32x4.mul(v128.load32_splat(scalars + 2 * scalarStep), v128.load(vectors + 2 * vectorStep));
  return f32x4.add(
    addProduct(first, v128.load32_splat(scalars + scalarStep), v128.load(vectors + vectorStep)),
    addProduct(third, v128.load32_splat(scalars + 3 * scalarStep), v128.load(vectors + 3 * vectorStep)),
  );
}

/** Adds to `to` the block `from`, multiplied along each axis. The steps pick the matrices or their transposes. */
function carry(from: usize, to: usize, transfer: usize, down: usize, inStep: usize, outStep: usize, work: usize): void {
  for (let line: usize = 0; line < BLOCK; line += 16) {
    v128.store(work + line, inline.always(combine(from + line, 4, down, 16)));
  }
  for (let i: usize = 0; i < 4; i++) {
    const east = transfer + 64 + i * outStep;
    const mixed = work + BLOCK;
    v128.store(mixed, inline.always(combine(east, inStep, work, 16)));
    v128.store(mixed, inline.always(combine(east, inStep, work + 64, 16)), 16);
    v128.store(mixed, inline.always(combine(east, inStep, work + 128, 16)), 32);
    v128.store(mixed, inline.always(combine(east, inStep, work + 192, 16)), 48);
    for (let j: usize = 0; j < 4; j++) {
      const line = to + j * 64 + i * 16;
      v128.store(line, f32x4.add(v128.load(line), inline.always(combine(transfer + j * outStep, inStep, mixed, 16))));
    }
  }
}

/** Sums the children of each of a run of clusters into its point sources. `clusters` holds (block, first child, child count). */
export function gatherClusters(
  task: i32,
  thread: i32,
  clusters: usize,
  count: i32,
  transfers: usize,
  blocks: usize,
  scratch: usize,
): void {
  for (let index = task * BLOCK_RUN, last = min(index + BLOCK_RUN, count); index < last; index++) {
    const cluster = clusters + <usize>index * 12;
    const own = blocks + <usize>intAt(cluster, 0) * BLOCK;
    for (let line: usize = 0; line < BLOCK; line += 16) v128.store(own + line, f32x4.splat(0));
    for (let child = <usize>intAt(cluster, 1), end = child + <usize>intAt(cluster, 2); child < end; child++) {
      const transfer = transfers + child * TRANSFER;
      inline.always(carry(blocks + child * BLOCK, own, transfer, transfer + 128, 16, 4, <usize>intAt(scratch, thread)));
    }
  }
}

/** The adjoint of `gatherClusters`: adds each cluster's values to its children. */
export function spreadClusters(
  task: i32,
  thread: i32,
  clusters: usize,
  count: i32,
  transfers: usize,
  blocks: usize,
  scratch: usize,
): void {
  for (let index = task * BLOCK_RUN, last = min(index + BLOCK_RUN, count); index < last; index++) {
    const cluster = clusters + <usize>index * 12;
    const own = blocks + <usize>intAt(cluster, 0) * BLOCK;
    const work = <usize>intAt(scratch, thread);
    const flipped = work + 2 * BLOCK;
    for (let child = <usize>intAt(cluster, 1), end = child + <usize>intAt(cluster, 2); child < end; child++) {
      const transfer = transfers + child * TRANSFER;
      inline.always(transpose(transfer + 128, flipped));
      inline.always(carry(own, blocks + child * BLOCK, transfer, flipped, 4, 16, work));
    }
  }
}

function transpose(from: usize, to: usize): void {
  const lowA = v128.shuffle<f32>(v128.load(from), v128.load(from, 16), 0, 4, 1, 5);
  const highA = v128.shuffle<f32>(v128.load(from), v128.load(from, 16), 2, 6, 3, 7);
  const lowB = v128.shuffle<f32>(v128.load(from, 32), v128.load(from, 48), 0, 4, 1, 5);
  const highB = v128.shuffle<f32>(v128.load(from, 32), v128.load(from, 48), 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f32>(lowA, lowB, 0, 1, 4, 5));
  v128.store(to, v128.shuffle<f32>(lowA, lowB, 2, 3, 6, 7), 16);
  v128.store(to, v128.shuffle<f32>(highA, highB, 0, 1, 4, 5), 32);
  v128.store(to, v128.shuffle<f32>(highA, highB, 2, 3, 6, 7), 48);
}
