// Equivalent sources (Dampney 1969, doi:10.1190/1.1439996), for gridding, continuation and reduction to the pole:
// min ‖s/scale‖² subject to ‖(G s − d)/σ‖² = target
// d is the data less a plane, σ their standard deviations, s the strengths of cells beneath the stations, G the cells'
// sensitivity, and `scale` the inverse depth weight. The fitted sources then give the field at any other position.
import { InputError } from '#engine/base/input-error';
import { figure, integerText } from '#engine/base/wording';
import type { FieldKernel } from '#engine/forward/fields/field-kernel';
import type { Domain } from '#engine/geometry/domain';
import { spanOf, type Points } from '#engine/geometry/points';
import { BoundedLeastNorm, UNBOUNDED, type BoundedOptions } from '#engine/numerics/linalg/bounded-least-norm';
import { golubKahan } from '#engine/numerics/linalg/golub-kahan';
import type { Operator } from '#engine/numerics/linalg/operator';
import { scaleColumns, scaleRows, times } from '#engine/numerics/linalg/operator-algebra';
import { multiply, norm, peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { regionalField } from '../regional';
import { requireElevations, requirePositions } from '../requirements';
import { unitOf, type SurveyData } from '../survey-data';
import { blockAverage, type WeightedReadings } from './block-average';
import { extentOf, meanSpacing } from './coverage';
import { estimateNoise, MIN_NOISE_READINGS } from './noise-level';
import { dampedFits, sourceVolume, withSensitivity } from './source-volume';
import { rimPlane, valuesAbout } from './trend';

const MIN_READINGS = 4;
const MAX_READINGS = 20_000;
const MAX_COLUMNS_ACROSS = 300;
/** The operator's error relative to the peak. It is also the floor of the standard deviations. */
const ACCURACY = 5e-4;
/** The noise as a fraction of the data's range, where there are too few readings to estimate it. */
const ASSUMED_NOISE = 0.01;
/** The longer solve is made only if the shorter one does not reach the noise. */
const KRYLOV_STEPS = [50, 200];
/** The RMS misfit, in standard deviations, above which the user is warned. */
const POOR_FIT = 1.5;
/** The depth of the shallowest sources, in station spacings. Shallower ones alias the field; deeper ones overshoot. */
const CLEARANCE = 1.25;
/** The operator's error for a positive fit, relative to the peak. A smaller one costs memory and time. */
export const POSITIVE_ACCURACY = 1e-3;
const BOUNDED_SOLVE: Omit<BoundedOptions, 'radius'> = { tolerance: 0.1, misfitTolerance: 0.02, maxSteps: 150 };
/** Where the noise level cannot be reached, the target misfit becomes this multiple of the best that was. */
const RELAXATION = 1.2;
const MAX_RELAXATIONS = 3;

/** Two columns to a station where that is cheap, at a round size. */
function defaultCell(spacing: number, count: number): number {
  const wanted = count > 2000 ? spacing : spacing / 2;
  const unit = 10 ** (Math.floor(Math.log10(wanted)) - 1) * 5;
  return Number((Math.round(wanted / unit) * unit).toPrecision(2));
}

function deviationsOf(pool: Pool, data: SurveyData) {
  if (data.deviations) return { deviations: data.deviations, origin: 'their standard deviations' };
  const estimable = data.values.length >= MIN_NOISE_READINGS;
  const level = estimable ? estimateNoise(pool, data).deviation : ASSUMED_NOISE * spanOf(data.values);
  return {
    deviations: data.values.map(() => level),
    origin: `${estimable ? 'an estimated' : 'an assumed'} noise of ${figure(level, 2)} ${unitOf(data)}`,
  };
}

/** The most damped solution whose χ² is at most m − T, which is what noise alone would leave (Wahba 1990, ch. 4). */
function solveToNoise(operator: Operator, data: Float64Array) {
  const solution = new Float64Array(operator.columns);
  if (norm(data) === 0) return { solution, misfit: 0 };
  for (let attempt = 0; ; attempt++) {
    const steps = Math.min(KRYLOV_STEPS[attempt], operator.rows);
    const decomposition = golubKahan(operator, data, steps);
    const fits = dampedFits(decomposition, data);
    const found = fits.find(({ squaredMisfit, parameters }) => squaredMisfit <= operator.rows - parameters);
    if (!found && steps < operator.rows && attempt + 1 < KRYLOV_STEPS.length) continue;
    const { alpha, squaredMisfit } = found ?? fits[fits.length - 1];
    operator.applyTranspose(decomposition.dataSpaceSolution(alpha, decomposition.sigma.length), solution);
    return { solution, misfit: Math.sqrt(squaredMisfit / operator.rows) };
  }
}

/** The solution with χ² = N. It tries s ≥ 0, then either sign, then both again with a higher target misfit. */
function solvePositive(pool: Pool, operator: Operator, data: Float64Array, scales: Float64Array) {
  return pool.withArena((arena) => {
    const solver = new BoundedLeastNorm(arena, operator, data);
    const greatest = peakOf(scales);
    solver.variance.set(scales.map((scale) => (scale / greatest) ** 2));
    let radius = Math.sqrt(data.length);
    for (let attempt = 0; ; attempt++) {
      const isPositive = attempt % 2 === 0;
      solver.lower.fill(isPositive ? 0 : -UNBOUNDED);
      solver.dual.fill(0);
      const { stop, misfits, leastMisfits } = solver.solve({ radius, ...BOUNDED_SOLVE });
      if (stop === 'solved' || misfits[0] <= 1.1 * radius || attempt > 2 * MAX_RELAXATIONS)
        return { strengths: Float64Array.from(solver.model), isPositive, misfit: misfits[0] / Math.sqrt(data.length) };
      if (!isPositive) radius = RELAXATION * Math.max(radius, leastMisfits[0]);
    }
  });
}

/** Takes off the plane through the outermost stations, and block-averages what is left to at most `limit` readings. */
export function detrendedReadings(data: WeightedReadings, limit: number, relativeFloor = 0) {
  const plane = rimPlane(data);
  const values = valuesAbout(data, plane);
  const floor = relativeFloor && (relativeFloor * peakOf(values) || 1);
  const all = {
    x: data.x,
    y: data.y,
    z: data.z,
    values,
    deviations: data.deviations.map((d) => (d > floor ? d : floor)),
  };
  const averaged = values.length > limit ? blockAverage(all, limit) : undefined;
  const readings = averaged?.readings ?? all;
  return { plane, readings, blockSize: averaged?.size, stationSpacing: meanSpacing(readings) };
}

/** The readings to fit, and source cells under them in columns `cellSize` metres wide, or wider if too many. */
function layOutSources(pool: Pool, data: SurveyData, cellSize?: number | null) {
  requirePositions(data);
  requireElevations(data);
  const count = data.values.length;
  if (count < MIN_READINGS || !(extentOf(data) > 0)) {
    throw new InputError(`A field can be fitted only to ${MIN_READINGS} or more readings that are not at one place.`);
  }
  const { deviations, origin } = deviationsOf(pool, data);
  const { blockSize, ...detrended } = detrendedReadings({ ...data, deviations }, MAX_READINGS, ACCURACY);
  const { readings, stationSpacing } = detrended;
  const finest = Number((extentOf(readings) / MAX_COLUMNS_ACROSS).toPrecision(2));
  const cell = Math.max(finest, cellSize ?? defaultCell(stationSpacing, readings.values.length));
  const blocks = blockSize
    ? `, averaged in ${integerText(readings.values.length)} blocks ${figure(blockSize)} m wide,`
    : '';
  return {
    ...sourceVolume(readings, cell, CLEARANCE * stationSpacing),
    ...detrended,
    weights: readings.deviations.map((deviation) => 1 / deviation),
    note: `Equivalent sources were fitted to ${integerText(count)} readings${blocks} and damped to ${origin}.`,
    warnings:
      cellSize && cell > cellSize
        ? [`The spacing was widened to ${figure(cell)} m, to keep to about ${MAX_COLUMNS_ACROSS} nodes a side.`]
        : [],
  };
}

/** `misfit` is the root mean square, in standard deviations. */
function fitWarnings(misfit: number): string[] {
  if (misfit <= POOR_FIT) return [];
  return [
    `The fitted field misses the readings by ${figure(misfit, 2)} standard deviations on average. ` +
      'The standard deviations may be too small, or the field may be aliased at this station spacing.',
  ];
}

/**
 * Fits densities. Their vertical attraction can represent any harmonic field, so it serves any component. The field is
 * that of the sources plus the plane, which continuation does not change.
 */
export function fitSources(pool: Pool, data: SurveyData, cellSize?: number | null, damping = 1) {
  const { scales, weights: own, warnings, ...layout } = layOutSources(pool, data, cellSize);
  const weights = own.map((weight) => weight / damping);
  const { domain, readings } = layout;
  const needs = { products: 2 * KRYLOV_STEPS[0], errorLimit: ACCURACY };
  const { solution, misfit } = withSensitivity(pool, domain, readings, needs, (gz) =>
    solveToNoise(
      scaleRows(scaleColumns(gz, scales), weights),
      readings.values.map((value, i) => value * weights[i]),
    ),
  );
  multiply(solution, scales, solution);
  return { ...layout, strengths: solution, warnings: [...fitWarnings(misfit * damping), ...warnings] };
}

/**
 * Fits susceptibilities through a magnetic `kernel`, positive ones if they can fit, which restores much of what a
 * low-inclination field hides (Li, Nabighian and Oldenburg 2014). The readings are their field plus `level`.
 */
export function fitPositiveSources(pool: Pool, data: SurveyData, kernel: FieldKernel) {
  const { domain, scales, readings, weights, plane, note, warnings } = layOutSources(pool, data);
  const { values, deviations } = readings;
  // A magnetic anomaly's flanks tilt the plane, so it is put back, and a level is solved for with the sources.
  const observed = values.map((value, i) => value + plane.at(readings.x[i], readings.y[i]));
  const regional = [{ kind: 'level', rows: Array.from(values.keys()) }] as const;
  const background = regionalField({ stations: readings, observed, deviations, regional });
  const needs = { products: BOUNDED_SOLVE.maxSteps, errorLimit: POSITIVE_ACCURACY, kernel };
  return withSensitivity(pool, domain, readings, needs, (operator) => {
    const weighted = background.projected(observed.map((value, i) => value * weights[i]));
    const { misfit, ...fit } = solvePositive(
      pool,
      background.projectedOperator(scaleRows(operator, weights)),
      weighted,
      scales,
    );
    const fitted = times(operator, fit.strengths);
    const level = background.withRegional(fitted)[0] - fitted[0];
    return { ...fit, domain, level, note, warnings: [...fitWarnings(misfit), ...warnings] };
  });
}

/** The sources' field, without the plane or level. `errorLimit` is a fraction of the peak. */
export function sourceFieldAt(
  pool: Pool,
  { domain, strengths }: { domain: Domain; strengths: Float64Array },
  points: Points,
  { errorLimit = ACCURACY, kernel }: { errorLimit?: number; kernel?: FieldKernel } = {},
): Float64Array {
  return withSensitivity(pool, domain, points, { products: 1, errorLimit, kernel }, (operator) =>
    times(operator, strengths),
  );
}
