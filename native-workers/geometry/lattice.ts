import { rangeOf } from './points';

/** Evenly spaced positions along one axis, of which some may be vacant. */
export interface Lattice {
  readonly start: number;
  readonly step: number;
  readonly count: number;
  /** Each coordinate's node. */
  readonly indices: Int32Array;
}

/** How far from its node a coordinate may be, as a fraction of the step. It allows for rounding in a file. */
const TOLERANCE = 1e-4;

/** Fits coordinates to a lattice with this step, if they lie on one. */
export function latticeWithStep(coordinates: Float64Array, step: number): Lattice | undefined {
  const [start, end] = rangeOf(coordinates);
  const indices = new Int32Array(coordinates.length);
  for (let i = 0; i < coordinates.length; i++) {
    const place = (coordinates[i] - start) / step;
    indices[i] = Math.round(place);
    if (Math.abs(place - indices[i]) > TOLERANCE) return undefined;
  }
  return { start, step, count: Math.round((end - start) / step) + 1, indices };
}

/** The lattice whose step is the least gap between the coordinates, if they lie on it. */
export function latticeOf(coordinates: Float64Array): Lattice | undefined {
  const sorted = coordinates.slice().sort();
  const span = sorted[sorted.length - 1] - sorted[0];
  let gap = Infinity;
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] - sorted[i - 1] > 1e-7 * span) gap = Math.min(gap, sorted[i] - sorted[i - 1]);
  }
  return span > 0 ? latticeWithStep(coordinates, span / Math.round(span / gap)) : undefined;
}
