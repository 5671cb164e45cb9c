// Polynomial trend surfaces, as products of Chebyshev polynomials along the survey's principal axes.
import { meanOf, medianOf } from '#engine/base/statistics';
import { spanOf, type Plan } from '#engine/geometry/points';
import { symmetricEigen } from '#engine/numerics/linalg/symmetric-eigen';
import { dot, peakOf } from '#engine/numerics/linalg/vectors';
import { pickReadings, type SurveyData } from '../survey-data';
import { sampleIndices } from './coverage';

export interface Trend {
  at(east: number, north: number): number;
  /** At the centre, the rise per metre toward the east and north. */
  readonly slope: readonly [number, number];
  readonly terms: number;
  /** The stations lie on one line, so the trend is level across it. */
  readonly onLine: boolean;
}

const L1_PASSES = 10;
const BIWEIGHT_PASSES = 15;
/** Tukey's cut-off of 4.685 standard deviations, in median absolute residuals. */
const BIWEIGHT_CUT_OFF = 4.685 / 0.6745;
const RIM_FRACTION = 0.3;
const MIN_RIM_STATIONS = 20;
const MAX_RIM_SAMPLE = 3000;

function basisOf({ axes }: PrincipalAxes, order: number) {
  const degrees = [0, 1].map((axis) => (axis < axes.length ? order : 0));
  const pairs: [number, number][] = [];
  for (let i = 0; i <= degrees[0]; i++) for (let j = 0; j <= Math.min(degrees[1], order - i); j++) pairs.push([i, j]);
  const powers = degrees.map((degree) => new Float64Array(degree + 1).fill(1));
  const row = new Float64Array(pairs.length);
  /** The row is overwritten by the next call. */
  const rowAt = (east: number, north: number) => {
    for (let axis = 0; axis < axes.length; axis++) {
      const t = axes[axis](east, north);
      const chebyshev = powers[axis];
      for (let n = 1; n <= order; n++) chebyshev[n] = n === 1 ? t : 2 * t * chebyshev[n - 1] - chebyshev[n - 2];
    }
    for (let term = 0; term < row.length; term++) row[term] = powers[0][pairs[term][0]] * powers[1][pairs[term][1]];
    return row;
  };
  return { terms: pairs.length, rowAt };
}

/** Weighted least squares by the pseudo-inverse. An undetermined term, as a parabola across two lines, is zero. */
function solveWeighted(
  { terms, rowAt }: ReturnType<typeof basisOf>,
  { x, y, values }: SurveyData,
  weights?: Float64Array,
): Float64Array {
  const normal = new Float64Array(terms * terms);
  const solution = new Float64Array(terms);
  for (let station = 0; station < values.length; station++) {
    const row = rowAt(x[station], y[station]);
    for (let i = 0; i < terms; i++) {
      const weighted = (weights ? weights[station] : 1) * row[i];
      solution[i] += weighted * values[station];
      for (let j = 0; j <= i; j++) normal[i * terms + j] += weighted * row[j];
    }
  }
  const eigen = symmetricEigen(normal, terms);
  const negligible = 1e-11 * peakOf(eigen.values);
  eigen.toEigen(solution);
  eigen.values.forEach((value, i) => (solution[i] = value > negligible ? solution[i] / value : 0));
  eigen.fromEigen(solution);
  return solution;
}

/** A robust fit goes first toward least absolute residuals, since Tukey's biweight needs a start near the answer. */
export function fitTrend(data: SurveyData, order: number, robust: boolean): Trend {
  const frame = principalAxesOf(data);
  const basis = basisOf(frame, order);
  const level = medianOf(data.values);
  const centred = { ...data, values: data.values.map((value) => value - level) };
  let coefficients = solveWeighted(basis, centred);
  const at = (east: number, north: number) => level + dot(basis.rowAt(east, north), coefficients);

  const rounding = 1e-9 * spanOf(data.values);
  for (let pass = 0; robust && pass < L1_PASSES + BIWEIGHT_PASSES; pass++) {
    const misfits = data.values.map((value, i) => Math.abs(value - at(data.x[i], data.y[i])));
    const typical = medianOf(misfits);
    if (!(typical > rounding)) break;
    const weights = misfits.map((misfit) =>
      pass < L1_PASSES
        ? Math.min(1, typical / misfit)
        : Math.max(0, 1 - (misfit / (BIWEIGHT_CUT_OFF * typical)) ** 2) ** 2,
    );
    coefficients = solveWeighted(basis, centred, weights);
  }

  const [x0, y0] = frame.centre;
  return {
    at,
    slope: [at(x0 + 0.5, y0) - at(x0 - 0.5, y0), at(x0, y0 + 0.5) - at(x0, y0 - 0.5)],
    terms: basis.terms,
    onLine: frame.axes.length < 2,
  };
}

/** The plane through the outermost stations: the best guess at what the field tends to beyond the survey. */
export function rimPlane(data: SurveyData): Trend {
  const sample = pickReadings(data, sampleIndices(data.values.length, MAX_RIM_SAMPLE));
  const { axes } = principalAxesOf(sample);
  const remoteness = sample.x.map((east, i) => axes.reduce((sum, axis) => sum + axis(east, sample.y[i]) ** 2, 0));
  const outermost = Array.from(remoteness.keys()).sort((a, b) => remoteness[b] - remoteness[a]);
  const count = Math.max(MIN_RIM_STATIONS, Math.ceil(RIM_FRACTION * outermost.length));
  return fitTrend(pickReadings(sample, outermost.slice(0, count)), 1, true);
}

export function valuesAbout({ x, y, values }: SurveyData, trend: Trend): Float64Array {
  return values.map((value, i) => value - trend.at(x[i], y[i]));
}

/** Coordinates along and across the stations' principal axis, each scaled to lie between −1 and 1 over them. */
interface PrincipalAxes {
  readonly centre: readonly [number, number];
  /** None if the stations are at one place, and one if they lie on a line. */
  readonly axes: readonly ((east: number, north: number) => number)[];
}

/** Stations narrower than this fraction of their length are a line: a slope across it would fit position errors. */
const LINE_WIDTH = 0.02;

const SAME_PLACE_METRES = 1e-3;

export function principalAxesOf({ x, y }: Plan): PrincipalAxes {
  const [x0, y0] = [meanOf(x), meanOf(y)];
  let [xx, xy, yy] = [0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    xx += (x[i] - x0) ** 2;
    xy += (x[i] - x0) * (y[i] - y0);
    yy += (y[i] - y0) ** 2;
  }
  const turn = Math.atan2(2 * xy, xx - yy) / 2;
  const [along, across] = [turn, turn + Math.PI / 2].map((angle) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const metres = (east: number, north: number) => (east - x0) * cos + (north - y0) * sin;
    return { metres, reach: peakOf(x.map((east, i) => metres(east, y[i]))) };
  });
  const axes = [along, across]
    .filter(({ reach }) => reach > Math.max(SAME_PLACE_METRES, LINE_WIDTH * along.reach))
    .map((axis) => (east: number, north: number) => axis.metres(east, north) / axis.reach);
  return { centre: [x0, y0], axes };
}
