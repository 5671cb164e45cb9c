import { InputError } from '#engine/base/input-error';
import { figure, integerText } from '#engine/base/wording';
import { spanOf, type Points } from '#engine/geometry/points';
import { golubKahan } from '#engine/numerics/linalg/golub-kahan';
import type { Operator } from '#engine/numerics/linalg/operator';
import { multiply, norm, peakOf } from '#engine/numerics/linalg/vectors';
import { scaleColumns, scaleRows } from '#engine/numerics/linalg/weighted';
import type { Pool } from '#engine/numerics/simd/pool';
import { unitOf, type SurveyData } from '../survey-data';
import { blockAverage, type WeighedReadings } from './block-average';
import { extentOf, meanSpacing, requirePositions } from './coverage';
import { dampedFits } from './damping';
import { estimateNoise, MIN_NOISE_READINGS } from './noise-level';
import { sourceVolume, type SourceVolume } from './source-volume';
import { rimPlane, valuesAbout, type Trend } from './trend';
import { withSensitivity } from './with-sensitivity';

/** The field is the plane plus the attraction of the densities. A plane is the same at every height. */
export interface EquivalentSources extends Omit<SourceVolume, 'scales'> {
  readonly densities: Float64Array;
  readonly plane: Trend;
  /** What was fitted: the values about the plane, averaged in blocks if there were many. */
  readonly readings: WeighedReadings;
  readonly stationSpacing: number;
  readonly note: string;
  readonly warnings: readonly string[];
}

const MIN_READINGS = 4;
const MAX_READINGS = 20_000;
const MAX_COLUMNS_ACROSS = 300;
/** The operator's error as a share of the peak. No reading is trusted beyond it. */
const ACCURACY = 5e-4;
/** For too few readings to estimate it from, as a share of their range. */
const ASSUMED_NOISE = 0.01;
/** The longer solve is made only if the shorter one does not reach the noise. */
const KRYLOV_STEPS = [50, 200];
const POOR_FIT = 1.5;
/** The depth of the shallowest sources, in station spacings. Shallower ones sag between stations; deeper overshoot. */
const CLEARANCE = 1.25;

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

/** The readings to fit, about a plane, and cells under them in columns `cellSize` metres wide, or wider if too many. */
export function layOutSources(pool: Pool, data: SurveyData, cellSize?: number | null) {
  requirePositions(data, 'space');
  const count = data.values.length;
  if (count < MIN_READINGS || !(extentOf(data) > 0)) {
    throw new InputError(`A field can be fitted only to ${MIN_READINGS} or more readings that are not at one place.`);
  }
  const plane = rimPlane(data);
  const values = valuesAbout(data, plane);
  const { deviations, origin } = deviationsOf(pool, data);
  const least = ACCURACY * peakOf(values) || 1;
  const all = { x: data.x, y: data.y, z: data.z, values, deviations: deviations.map((d) => (d > least ? d : least)) };
  const averaged = count > MAX_READINGS ? blockAverage(all, MAX_READINGS) : undefined;
  const readings = averaged?.readings ?? all;

  const stationSpacing = meanSpacing(readings);
  const finest = Number((extentOf(readings) / MAX_COLUMNS_ACROSS).toPrecision(2));
  const cell = Math.max(finest, cellSize ?? defaultCell(stationSpacing, readings.values.length));
  const blocks = averaged
    ? `, averaged in ${integerText(readings.values.length)} blocks ${figure(averaged.size)} m wide,`
    : '';
  return {
    ...sourceVolume(readings, cell, CLEARANCE * stationSpacing),
    plane,
    readings,
    stationSpacing,
    note: `Equivalent sources were fitted to ${integerText(count)} readings${blocks} and damped to ${origin}.`,
    warnings:
      cellSize && cell > cellSize
        ? [`The spacing was widened to ${figure(cell)} m, to keep to about ${MAX_COLUMNS_ACROSS} nodes a side.`]
        : [],
  };
}

/** `misfit` is the root mean square, in standard deviations. */
export function fitWarnings(misfit: number): string[] {
  if (misfit <= POOR_FIT) return [];
  return [
    `The fitted field misses the readings by ${figure(misfit, 2)} standard deviations on average. ` +
      'The deviations may be too small, or the field finer than the stations can follow.',
  ];
}

/** The attraction of masses can stand for any harmonic field, so this serves gradients and magnetics too. */
export function fitSources(pool: Pool, data: SurveyData, cellSize?: number | null): EquivalentSources {
  const { scales, warnings, ...layout } = layOutSources(pool, data, cellSize);
  const { domain, readings } = layout;
  const weights = readings.deviations.map((deviation) => 1 / deviation);
  const needs = { products: 2 * KRYLOV_STEPS[0], errorLimit: ACCURACY };
  const { solution, misfit } = withSensitivity(pool, domain, readings, needs, (gz) =>
    solveToNoise(
      scaleRows(scaleColumns(gz, scales), weights),
      readings.values.map((value, i) => value * weights[i]),
    ),
  );
  multiply(solution, scales, solution);
  return { ...layout, densities: solution, warnings: [...fitWarnings(misfit), ...warnings] };
}

/** Without the plane. `errorLimit` is a share of the peak. */
export function attractionAt(pool: Pool, sources: EquivalentSources, points: Points, errorLimit = ACCURACY) {
  const field = new Float64Array(points.x.length);
  withSensitivity(pool, sources.domain, points, { products: 1, errorLimit }, (gz) =>
    gz.apply(sources.densities, field),
  );
  return field;
}
