// Grade–tonnage curves, with contrast for grade.
import { forEachRockCell, type CellModel } from '#engine/geometry/cell-model';
import { rangeOf } from '#engine/geometry/points';

/** All the rock beyond a cut-off in g/cm³: its volume in m³, and its masses in tonnes. */
export interface TonnagePoint {
  readonly cutOff: number;
  readonly volume: number;
  readonly excessMass: number;
  readonly tonnage: number;
}

const STEPS = 40;
/** Nearer zero the curve is the whole mesh, which would flatten the rest of it. */
const FIRST_STEP = 4;

/** The value farthest from zero, with its sign. With `sign`, the farthest on that side, or zero if there is none. */
export function peakContrast(values: Float32Array, sign = 0): number {
  const [low, high] = rangeOf(values);
  return sign < 0 || (sign === 0 && -low > high) ? Math.min(low, 0) : Math.max(high, 0);
}

/** To three digits, so that a user can type it again. */
export const roundedCutOff = (cutOff: number) => Number(cutOff.toPrecision(3));

export const halfOf = (peak: number) => roundedCutOff(peak / 2);

/** From a tenth of the peak on one side of zero up to that peak. */
export function tonnageCurve(model: CellModel, sign: number, background: number): TonnagePoint[] {
  const peak = peakContrast(model.values, sign);
  if (peak === 0) return [];
  const [volumes, masses] = [new Float64Array(STEPS + 1), new Float64Array(STEPS + 1)];
  forEachRockCell(model, (value, volume) => {
    const step = Math.floor((value / peak) * STEPS + 1e-6);
    if (step < FIRST_STEP) return;
    volumes[step] += volume;
    masses[step] += value * volume;
  });
  const curve: TonnagePoint[] = [];
  for (let step = STEPS, volume = 0, excessMass = 0; step >= FIRST_STEP; step--) {
    volume += volumes[step];
    excessMass += masses[step];
    const cutOff = Number(((peak * step) / STEPS).toPrecision(6));
    curve.unshift({ cutOff, volume, excessMass, tonnage: background * volume + excessMass });
  }
  return curve;
}
