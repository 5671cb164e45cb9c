// The demagnetizing tensor of a box of a mesh's cells. Uneven cells are averaged onto an even lattice by a map R, and
//   N = Rᵀ·N_lattice·R + Σ (I − RₐᵀRₐ),
// where the sum is over the axes, each acting on its own component. It restores what the lattice cannot resolve, as thin
// layers, whose demagnetizing factor is 1 across them and 0 along them. N is symmetric when weighted by volume.
import { DEGREE } from '#engine/base/angles';
import { total } from '#engine/geometry/mesh';
import { addScaled } from '#engine/numerics/linalg/vectors';
import { latticeTensor, productOf, type Triple } from './lattice-tensor';

/** The cells' widths along north, east and down. */
export type BoxWidths = readonly (readonly number[])[];

/** The axis that runs along each of a vector's parts. */
const AXIS_OF_PART = [1, 0, 2];
const COARSENING = 1.1;

interface Overlap {
  readonly cell: number;
  readonly node: number;
  readonly length: number;
}

/** Even steps over some cells, with an edge on the thinnest cell's. */
function latticeAlong(widths: readonly number[], step: number) {
  const isWhole = step >= total(widths);
  const before = isWhole ? 0 : total(widths.slice(0, widths.indexOf(Math.min(...widths)))) / step;
  const size = isWhole ? total(widths) : step;
  const overlaps: Overlap[] = [];
  let edge = Math.ceil(before - 1e-6) - before;
  widths.forEach((width, cell) => {
    const end = edge + width / size;
    for (let node = Math.floor(edge + 1e-6); node < end - 1e-6; node++)
      overlaps.push({ cell, node, length: size * (Math.min(end, node + 1) - Math.max(edge, node)) });
    edge = end;
  });
  const count = overlaps.at(-1)!.node + 1;
  return { widths, step: size, count, overlaps, isExact: overlaps.length === count && count === widths.length };
}

type Axis = ReturnType<typeof latticeAlong>;

/** The number of prisms in a lattice as fine as the thinnest cells. */
export const latticeSize = (widths: BoxWidths) => productOf(widths.map((own) => total(own) / Math.min(...own)));

function latticeOver(widths: BoxWidths, limit: number): Axis[] {
  const [steps, lengths] = [widths.map((own) => Math.min(...own)), widths.map(total)];
  while (productOf(lengths.map((length, axis) => Math.max(1, length / steps[axis]))) > limit) {
    const open = steps.map((step, axis) => (step < lengths[axis] ? step : Infinity));
    steps[open.indexOf(Math.min(...open))] *= COARSENING;
  }
  return widths.map((own, axis) => latticeAlong(own, steps[axis]));
}

/** Means along one axis of an array of some shape: of the cells over the lattice, or else the reverse. */
function averaged(values: Float64Array, shape: Triple, axis: number, along: Axis, toLattice: boolean): Float64Array {
  if (along.isExact) return values;
  const inner = shape.slice(axis + 1).reduce((product, count) => product * count, 1);
  const [before, after] = toLattice ? [along.widths.length, along.count] : [along.count, along.widths.length];
  const outer = values.length / (inner * before);
  const means = new Float64Array(outer * after * inner);
  for (const { cell, node, length } of along.overlaps) {
    const share = length / (toLattice ? along.step : along.widths[cell]);
    const [source, target] = toLattice ? [cell, node] : [node, cell];
    for (let slab = 0; slab < outer; slab++) {
      const from = (slab * before + source) * inner;
      const to = (slab * after + target) * inner;
      for (let i = 0; i < inner; i++) means[to + i] += share * values[from + i];
    }
  }
  return means;
}

function turn([east, north]: readonly Float64Array[], degrees: number): void {
  const [cos, sin] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
  for (let i = 0; degrees !== 0 && i < east.length; i++) {
    const across = cos * east[i] - sin * north[i];
    north[i] = sin * east[i] + cos * north[i];
    east[i] = across;
  }
}

/**
 * Returns the product with N, for vectors in the map's frame, which it writes over them. `rotation` is the mesh's, and
 * `limit` is about the most prisms that the lattice may have.
 */
export function boxTensor(widths: BoxWidths, rotation: number, limit: number): (vectors: Float64Array) => void {
  const axes = latticeOver(widths, limit);
  const [shape, counts] = [widths.map(({ length }) => length), axes.map(({ count }) => count)];
  const convolve = latticeTensor(
    counts,
    axes.map(({ step }) => step),
  );
  const resampled = (values: Float64Array, toLattice: boolean) =>
    axes.reduce((last, along, axis) => averaged(last, toLattice ? shape : counts, axis, along, toLattice), values);
  const size = productOf(shape);

  return (vectors) => {
    const parts = AXIS_OF_PART.map((_, part) => vectors.subarray(part * size, (part + 1) * size));
    turn(parts, rotation);
    const onLattice = parts
      .map((part) => resampled(part, true))
      .map((means, i) => (means === parts[i] ? means.slice() : means));
    convolve(onLattice);
    parts.forEach((part, i) => {
      const axis = AXIS_OF_PART[i];
      addScaled(part, -1, averaged(averaged(part, shape, axis, axes[axis], true), shape, axis, axes[axis], false));
      addScaled(part, 1, resampled(onLattice[i], false));
    });
    turn(parts, -rotation);
  };
}
