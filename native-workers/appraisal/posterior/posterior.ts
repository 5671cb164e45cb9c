// Samples the posterior of the hierarchical Gaussian model of Buser and Chung (2025):
//
//   d | x, λ ~ N(A·x, I/λ),   x | δ ~ N(μ, Q/δ),   λ, δ ~ Gamma
//
// d and A are the whitened data and operator, μ and Q the geostatistical prior's mean and covariance, and λ and δ the
// precisions of the noise and the prior. The samples are summarized for each cell and in total.
import { seededRandom, type Random } from '#engine/base/random';
import { passesCutOff } from '#engine/geometry/cell-model';
import { fitByDiscrepancy } from '#engine/methods/geostatistical/discrepancy';
import { gaussianSystem, variogramOf, type GaussianSystem } from '#engine/methods/geostatistical/gaussian-system';
import { norm } from '#engine/numerics/linalg/vectors';
import type { AppraisalSettings } from '#engine/run/appraisal-settings';
import { quantized, type QuantizedModel } from '../quantized-model';
import { contextFor, forEachCoreCell, onMesh, type AppraisedRun, type OnProgress } from '../rerun';
import { spreadOf, type Spread } from '../spread';
import { diagnoseChain } from './chain-diagnostics';
import { exactPosterior } from './exact-posterior';
import { gibbsChain } from './gibbs';
import type { Draw } from './precisions';

/** Each is the value that 10%, 50% and 90% of the samples fall below. Totals leave out the padding. */
export interface Percentiles {
  /** Of the rock beyond the cut-off, in m³. */
  readonly volume: Spread;
  /** Of the same rock, in tonnes, for density alone. */
  readonly tonnage?: Spread;
  /** Contrast times volume, of all the rock. */
  readonly mass: Spread;
  /** The noise level, as a multiple of the stated standard deviations. */
  readonly noise: Spread;
  /** The prior's standard deviation at the median depth. */
  readonly priorDeviation: Spread;
}

export interface Posterior {
  readonly sampler: NonNullable<AppraisalSettings['sampler']>;
  readonly samples: number;
  readonly chain?: ReturnType<typeof diagnoseChain>;
  /** A chain that has not mixed has none. */
  readonly findings?: {
    readonly percentiles: Percentiles;
    /** The share of the rock beyond the cut-off that lies where the data barely narrow the prior. */
    readonly unconstrained: number;
    readonly maps: Readonly<Record<'mean' | 'deviation' | 'ratio' | 'probability', Float32Array>>;
    readonly models: readonly QuantizedModel[];
  };
}

/** Limits on the readings m for the exact sampler, which takes O(m³) time and O(m²) memory. */
export const EXACT_ROWS = { usual: 2500, most: 6000 };
/** A cell counts as unconstrained if its posterior standard deviation is above this fraction of the prior's. */
const UNCONSTRAINED_RATIO = 0.8;
const KEPT_MODELS = 30;
const MIN_BURN_IN = 30;

function* exactDraws(
  system: GaussianSystem,
  initialPrecision: number,
  random: Random,
  onProgress: OnProgress,
): Generator<Draw, never> {
  const posterior = exactPosterior(system, onProgress);
  const drawPrecisions = posterior.precisionsGiven(system.data, initialPrecision);
  for (;;) {
    const precisions = drawPrecisions(random);
    yield { ...precisions, model: posterior.modelGiven(system.data, precisions, random) };
  }
}

function coreVolumes({ part: { problem } }: AppraisedRun): Float64Array {
  const { dx, dy, dz } = problem.domain.mesh;
  const volumes = new Float64Array(problem.domain.count);
  forEachCoreCell(problem.domain, (cell, i, j, k) => (volumes[cell] = dx[i] * dy[j] * dz[k]));
  return volumes;
}

export function samplePosterior(run: AppraisedRun, onProgress: OnProgress): Posterior {
  const samples = run.appraisals.samples!;
  const { settings, problem } = run.part;
  const system = gaussianSystem(contextFor(run), variogramOf(settings), settings.depthExponent!);
  const { rows, columns } = system.operator;
  const sampler = run.appraisals.sampler ?? (rows <= EXACT_ROWS.usual ? 'exact' : 'lanczos');
  const initialPrecision = fitByDiscrepancy(system, system.data, system.count).alpha ** 2;
  const random = seededRandom(settings.seed);
  const burnIn = sampler === 'exact' ? 0 : Math.max(MIN_BURN_IN, Math.round(samples / 10));
  const setUp = sampler === 'exact' ? rows / (rows + 3 * samples) : 0;
  const draws: Generator<Draw & { isAccepted?: boolean }, never> =
    sampler === 'exact'
      ? exactDraws(system, initialPrecision, random, (fraction) => onProgress(setUp * fraction))
      : gibbsChain(system, { proposal: sampler, initialPrecision }, random);

  const [volumes, isBeyond] = [coreVolumes(run), passesCutOff(run.cutOff)];
  const [mean, squares, exceedances] = [0, 0, 0].map(() => new Float64Array(columns));
  const totals: Record<keyof Percentiles, number>[] = [];
  const models: QuantizedModel[] = [];
  let accepted = 0;
  for (let index = -burnIn; index < samples; index++) {
    const { model, noise, prior, isAccepted } = draws.next().value;
    onProgress(setUp + ((1 - setUp) * (index + burnIn)) / (samples + burnIn));
    if (index < 0) continue;
    accepted += Number(isAccepted);
    const values = model.map((value, cell) => value + system.mean[cell]);
    let [volume, tonnage, mass] = [0, 0, 0];
    for (let cell = 0; cell < columns; cell++) {
      const [value, change] = [values[cell], values[cell] - mean[cell]];
      mean[cell] += change / (index + 1);
      squares[cell] += change * (value - mean[cell]);
      mass += value * volumes[cell];
      if (!isBeyond(value)) continue;
      exceedances[cell]++;
      volume += volumes[cell];
      tonnage += (problem.background + value) * volumes[cell];
    }
    totals.push({ volume, tonnage, mass, noise: noise ** -0.5, priorDeviation: prior ** -0.5 });
    if (models.length < Math.floor(((index + 1) * Math.min(samples, KEPT_MODELS)) / samples))
      models.push(quantized(onMesh(run, values)));
  }

  const trace = (key: keyof Percentiles) => totals.map((total) => total[key]);
  const chain =
    sampler === 'exact' ? undefined : diagnoseChain(accepted / samples, [trace('noise'), trace('priorDeviation')]);
  if (chain && !chain.hasMixed) return { sampler, samples, chain };
  const spread = (key: keyof Percentiles) => spreadOf(trace(key), 0.1);
  const percentiles = {
    volume: spread('volume'),
    ...(problem.property === 'density' && { tonnage: spread('tonnage') }),
    mass: spread('mass'),
    noise: spread('noise'),
    priorDeviation: spread('priorDeviation'),
  };
  const deviation = squares.map((sum) => Math.sqrt(sum / (samples - 1)));
  const priorDeviation = norm(Float64Array.from(trace('priorDeviation'))) / Math.sqrt(samples);
  const ratio = deviation.map((own, cell) =>
    Math.min(1, own / (priorDeviation * system.covariance.deviations[cell]) || 0),
  );
  const exceedingVolumes = exceedances.map((count, cell) => count * volumes[cell]);
  const sumOf = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);
  const unconstrained =
    sumOf(exceedingVolumes.filter((_, cell) => ratio[cell] > UNCONSTRAINED_RATIO)) / (sumOf(exceedingVolumes) || 1);
  const maps = {
    mean: onMesh(run, mean),
    deviation: onMesh(run, deviation),
    ratio: onMesh(run, ratio),
    probability: onMesh(
      run,
      exceedances.map((count) => count / samples),
    ),
  };
  return { sampler, samples, ...(chain && { chain }), findings: { percentiles, unconstrained, maps, models } };
}
