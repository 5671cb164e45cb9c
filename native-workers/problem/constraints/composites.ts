// Composites a drill hole's samples: their length-weighted mean in each cell that the hole intersects.
import { desurvey } from '#engine/geometry/desurvey';
import { rockIndex, type Domain } from '#engine/geometry/domain';
import { cellAt, cellsWithin, edgesOf, paddingOf, type Mesh } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import type { Hole, HoleSample } from './constraint';

/** A length-weighted mean of samples, and of their lower and upper limits. */
export class Composite {
  length = 0;
  private readonly sums = [0, 0, 0];

  add(length: number, value: number, least = value, greatest = value): void {
    this.length += length;
    [value, least, greatest].forEach((part, i) => (this.sums[i] += length * part));
  }

  get means(): [value: number, least: number, greatest: number] {
    return [this.sums[0] / this.length, this.sums[1] / this.length, this.sums[2] / this.length];
  }
}

/** A down-hole interval in metres. Values from logged rock types count only where nothing was measured. */
export interface Interval {
  readonly from: number;
  readonly to: number;
  readonly composite: Composite;
  readonly isMeasured: boolean;
}

export interface Intercept extends Interval {
  readonly cell: readonly [i: number, j: number, k: number];
  readonly rockCell: number;
}

/** Metres that a point sample counts for. */
const POINT_LENGTH = 1;
/** The hole is taken as straight over this many metres. */
const CHORD_LENGTH = 2;
/** In metres. A shorter intercept only grazes a cell. */
const MIN_INTERCEPT = 1e-3;

export const sampleLength = ({ from, to }: HoleSample) => to - from || POINT_LENGTH;

/** The composites between these depths, which must ascend. */
export function compositesBetween(samples: readonly HoleSample[], depths: readonly number[]): Interval[] {
  const composites = depths.slice(1).map(() => ({ measured: new Composite(), logged: new Composite() }));
  for (const { from, to, value, range } of samples) {
    const [start, end] = cellsWithin(depths, from, to);
    for (let i = start; i < end; i++) {
      const length = from === to ? POINT_LENGTH : Math.min(to, depths[i + 1]) - Math.max(from, depths[i]);
      if (length > Math.min(MIN_INTERCEPT, (to - from) / 2))
        composites[i][range ? 'logged' : 'measured'].add(length, value, ...(range ?? []));
    }
  }
  return composites.map(({ measured, logged }, i) => ({
    from: depths[i],
    to: depths[i + 1],
    composite: measured.length > 0 ? measured : logged,
    isMeasured: measured.length > 0,
  }));
}

/**
 * The share of a cell that its samples represent. In the core, that is all of it. In the padding, it is a column as wide
 * as a core cell and as long as the samples.
 */
export function sampledFractions({ dx, dy, dz }: Mesh) {
  const [columns, rows] = [dx, dy].map((widths) =>
    paddingOf(widths).map((isPadding, i) => (isPadding ? Math.min(...widths) / widths[i] : 1)),
  );
  return ({ cell: [i, j, k], composite }: Pick<Intercept, 'cell' | 'composite'>) => {
    const inPlan = columns[i] * rows[j];
    return inPlan === 1 ? 1 : inPlan * Math.min(1, composite.length / dz[k]);
  };
}

/** The sampled rock cells that a hole passes through, from the collar down. */
export function interceptsOf({ collar, deviations, length, samples }: Hole, domain: Domain): Intercept[] {
  if (samples.length === 0) return [];
  const axes = Object.values(edgesOf(domain.mesh)) as Float64Array[];
  const { toMesh } = frameOf(domain.mesh);
  const onMap = desurvey(collar, deviations);
  const at = (depth: number) => {
    const [x, y, z] = onMap(depth);
    // Rounded, so that a vertical hole along a face stays on one side of it.
    return [...toMesh(x, y), z].map((coordinate) => Math.round(1e6 * coordinate) / 1e6);
  };

  const crossings: number[] = [];
  for (let depth = 0, a = at(0); depth < length; depth += CHORD_LENGTH) {
    const b = at(depth + CHORD_LENGTH);
    axes.forEach((edges, axis) => {
      const [start, end] = cellsWithin(edges, Math.min(a[axis], b[axis]), Math.max(a[axis], b[axis]));
      for (let edge = start; edge <= end; edge++) {
        const share = (edges[edge] - a[axis]) / (b[axis] - a[axis]);
        if (share >= 0 && share < 1) crossings.push(depth + share * CHORD_LENGTH);
      }
    });
    a = b;
  }
  const inner = crossings
    .sort((a, b) => a - b)
    .filter((depth, i) => depth > (crossings[i - 1] ?? 0) + MIN_INTERCEPT && depth < length - MIN_INTERCEPT);

  return compositesBetween(samples, [0, ...inner, Math.max(length, MIN_INTERCEPT)]).flatMap((interval) => {
    const middle = at((interval.from + interval.to) / 2);
    const isInMesh = axes.every((edges, axis) => cellsWithin(edges, middle[axis], middle[axis])[1] > 0);
    const [i, j, k] = axes.map((edges, axis) => cellAt(edges, middle[axis]));
    const rockCell = isInMesh && interval.composite.length > 0 ? rockIndex(domain, i, j, k) : -1;
    return rockCell < 0 ? [] : [{ ...interval, cell: [i, j, k] as const, rockCell }];
  });
}
