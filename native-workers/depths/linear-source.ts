// Over a linear source, Euler's and Laplace's equations together have one solution:
// T = Re[C·F(ζ)] + a plane, with F = (1 − ζ⁻ᴺ)/N, which is ln ζ for a contact, and ζ = (z − z₀) − i(x − x₀)
// x is across the strike and z up. It is fitted to the readings themselves. That needs no vertical derivative, which
// depends on the field beyond the survey, where such a source goes on. C may vary, and the source bend, along its strike.
import { CholeskyFactor, gramOfVectors } from '#engine/numerics/linalg/cholesky';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import type { PointReadings } from '#engine/survey/placement/patches';

export interface LinearSource {
  /** Across the strike, in the readings' axes. */
  readonly across: number;
  readonly elevation: number;
  /** In the readings' own field. */
  readonly index: number;
}

const MAX_STEPS = 15;
/** Weak priors, for a window that few lines cross: on the turn and the bend, in depths, and on the index about its start. */
const [TURN_PRIOR, BEND_PRIOR, INDEX_PRIOR] = [0.2, 0.05, 3];
/** A step moves the source by at most this fraction of its depth, and the search ends below the second. */
const [LONGEST_STEP, SETTLED] = [0.3, 0.01];
const MIN_READINGS = 35;
/** A misfit beyond the noise is geology, of which a window holds about this many independent values. */
const GEOLOGY_VALUES = 12;
const [ACROSS, TURN, BEND, ELEVATION, INDEX] = [0, 1, 2, 3, 4];

/** A readings' x is across the strike, and its y along it, both from near the source. Undefined if it does not settle. */
export function fitLinearSource(
  { x, y, z, values }: PointReadings,
  noise: number,
  start: LinearSource,
  isIndexFree: boolean,
) {
  if (x.length < MIN_READINGS) return undefined;
  const unknowns = isIndexFree ? INDEX + 1 : INDEX;
  const lowest = z.reduce((a, b) => Math.min(a, b));
  const range = z.reduce((a, b) => a + b) / z.length - start.elevation;
  const p = Float64Array.of(start.across, 0, 0, Math.min(start.elevation, lowest - 0.1 * range), start.index);
  const priors = [
    [TURN, TURN_PRIOR * range, 0],
    [BEND, BEND_PRIOR * range, 0],
    [INDEX, INDEX_PRIOR, start.index],
  ];
  const along = y.map((value) => value / range);
  const bowed = along.map((value) => value * value);
  const regional = [x.map(() => 1), x, y, z.map((value) => value - lowest), bowed];
  const [re, im, slopeRe, slopeIm, byIndexRe, byIndexIm] = Array.from({ length: 6 }, () => new Float64Array(x.length));

  for (let step = 0; step < MAX_STEPS; step++) {
    // Just off a whole number, since F is 0/0 at N = 0, and at N = −1 only its slope in N, ζ·ln ζ, is not a plane.
    const n = Math.abs(p[INDEX] - Math.round(p[INDEX])) < 1e-3 ? Math.round(p[INDEX]) + 1e-3 : p[INDEX];
    for (let i = 0; i < x.length; i++) {
      const a = (z[i] - p[ELEVATION]) / range;
      const b = (p[ACROSS] + along[i] * (p[TURN] + along[i] * p[BEND]) - x[i]) / range;
      const [squared, angle] = [a * a + b * b, Math.atan2(b, a)];
      const logarithm = Math.log(squared) / 2;
      const size = Math.exp(-n * logarithm);
      const [u, v] = [size * Math.cos(n * angle), -size * Math.sin(n * angle)];
      re[i] = (1 - u) / n;
      im[i] = -v / n;
      slopeRe[i] = (u * a + v * b) / squared / range;
      slopeIm[i] = (v * a - u * b) / squared / range;
      byIndexRe[i] = (u * logarithm - v * angle - re[i]) / n;
      byIndexIm[i] = (u * angle + v * logarithm - im[i]) / n;
    }
    const varying = [along, bowed].flatMap((term) => [re, im].map((part) => part.map((value, i) => value * term[i])));
    const linear = [re, im, ...varying, ...regional];
    const c = new CholeskyFactor(gramOfVectors(linear)).solve(
      Float64Array.from(linear, (column) => dot(column, values)),
    );
    const misfits = values.slice();
    linear.forEach((column, j) => addScaled(misfits, -c[j], column));

    const sideways = x.map((_, i) => c[1] * slopeRe[i] - c[0] * slopeIm[i]);
    const columns = [
      sideways,
      sideways.map((value, i) => value * along[i]),
      sideways.map((value, i) => value * bowed[i]),
      x.map((_, i) => -c[0] * slopeRe[i] - c[1] * slopeIm[i]),
      x.map((_, i) => c[0] * byIndexRe[i] + c[1] * byIndexIm[i]),
    ].slice(0, unknowns);
    const all = [...linear, ...columns];
    const scatter = dot(misfits, misfits) / (x.length - all.length);
    const beyondNoise = Math.max(0, scatter - noise ** 2 * (1 + Math.sqrt(8 / x.length)));
    const variance = scatter + (beyondNoise * x.length) / GEOLOGY_VALUES;
    const [gram, sums] = [gramOfVectors(all), Float64Array.from(all, (column) => dot(column, misfits))];
    for (const [j, deviation, mean] of priors.filter(([own]) => own < unknowns)) {
      gram[linear.length + j][linear.length + j] += variance / deviation ** 2;
      sums[linear.length + j] += (variance * (mean - p[j])) / deviation ** 2;
    }
    const factor = new CholeskyFactor(gram);
    const change = factor.solve(sums).subarray(linear.length);
    const length = Math.hypot(...change.subarray(0, INDEX)) / range;
    addScaled(p.subarray(0, unknowns), Math.min(step < MAX_STEPS / 2 ? 1 : 0.5, LONGEST_STEP / length), change);
    if (!(p[ELEVATION] < lowest && Math.abs(p[INDEX]) < 5)) return undefined;
    if (length > SETTLED) continue;

    const errorOf = (j: number) => {
      const row = factor.forward(Float64Array.from(all, (_, k) => Number(k === linear.length + j)));
      return factor.dependent.includes(linear.length + j) ? Infinity : Math.sqrt(variance * dot(row, row));
    };
    return {
      across: p[ACROSS],
      elevation: p[ELEVATION],
      index: p[INDEX],
      error: errorOf(ELEVATION),
      indexError: errorOf(INDEX),
    };
  }
  return undefined;
}
