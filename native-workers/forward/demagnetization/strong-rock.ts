// The boxes of a mesh that hold its strongly magnetic cells. Only these magnetize each other enough to matter.
import { forEachCell, rockIndex, type Domain } from '#engine/geometry/domain';
import { total } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import { boxTensor, latticeSize } from './box-tensor';

export interface StrongBox {
  /** The rock cell at each place in the box, or −1 for air. */
  readonly cells: Int32Array;
  readonly volumes: Float64Array;
  /** Writes N·M over M. */
  readonly demagnetize: (vectors: Float64Array) => void;
}

/** The indices of cells along north, east and down. */
type Places = readonly (readonly number[])[];

/**
 * Bodies are solved apart if the gap between them is this many times the length of the shorter. A sphere's field has
 * fallen to about a hundredth of its strength by then.
 */
const FAR_APART = 1.5;

/** Cuts at the widest gap, for as long as the bodies are far apart or the lattice would pass its limit. */
function boxesAround(axes: Places, places: Places, limit: number): (readonly number[])[][] {
  const ranges = places.map((indices) => rangeOf(indices));
  const lengthOf = (axis: number, from: number, to: number) => total(axes[axis].slice(from, to + 1));
  let widest = { gap: 0, axis: 0, after: 0 };
  places.forEach((indices, axis) => {
    const used = [...new Set(indices)].sort((a, b) => a - b);
    used.slice(1).forEach((next, i) => {
      const gap = lengthOf(axis, used[i] + 1, next - 1);
      if (gap > widest.gap) widest = { gap, axis, after: used[i] };
    });
  });
  if (widest.gap === 0) return [ranges];
  const halves = [true, false].map((isFirst) =>
    places.map((indices) => indices.filter((_, i) => places[widest.axis][i] <= widest.after === isFirst)),
  );
  const sizes = halves.map((half) => Math.max(...half.map((indices, axis) => lengthOf(axis, ...rangeOf(indices)))));
  const fits = latticeSize(ranges.map(([from, to], axis) => axes[axis].slice(from, to + 1))) <= limit;
  if (fits && widest.gap < FAR_APART * Math.min(...sizes)) return [ranges];
  return halves.flatMap((half) => boxesAround(axes, half, limit));
}

/** Round the cells of over `least` SI. `limit` is about the most prisms in each box's lattice. */
export function strongBoxes(domain: Domain, model: ArrayLike<number>, least: number, limit: number): StrongBox[] {
  const { dx, dy, dz, rotation = 0 } = domain.mesh;
  const [axes, places] = [[dy, dx, dz], [[], [], []] as number[][]];
  forEachCell(domain, (cell, i, j, k) => model[cell] > least && [j, i, k].forEach((at, axis) => places[axis].push(at)));
  if (places[0].length === 0) return [];
  return boxesAround(axes, places, limit).map((ranges) => {
    const widths = ranges.map(([from, to], axis) => axes[axis].slice(from, to + 1));
    const cells = new Int32Array(widths.reduce((count, { length }) => count * length, 1));
    const volumes = new Float64Array(cells.length);
    const [[south, north], [west, east], [top, base]] = ranges;
    for (let j = south, at = 0; j <= north; j++) {
      for (let i = west; i <= east; i++) {
        for (let k = top; k <= base; k++, at++) {
          cells[at] = rockIndex(domain, i, j, k);
          volumes[at] = dx[i] * dy[j] * dz[k];
        }
      }
    }
    return { cells, volumes, demagnetize: boxTensor(widths, rotation, limit) };
  });
}
