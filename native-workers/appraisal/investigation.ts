// Depth of investigation and resolution. Both depend on the stations, their errors and the strength of the data, but
// not on the model or the method.
//
//   support = min(1, (1 − σ_posterior/σ_prior) / FULL_SUPPORT)
//
// for each cell's standard deviation σ under a stationary Matérn prior, with the low-rank posterior of generalized
// Golub–Kahan bidiagonalization (Chung and Saibaba, 2016, arXiv:1607.03943). Resolution is the width of the
// point-spread function.
import { seededRandom } from '#engine/base/random';
import { medianOf } from '#engine/base/statistics';
import { DEPTH_EXPONENT } from '#engine/forward/depth-weight';
import { cellDepths, relativeVolumes, toRockCells, type Domain } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { spanOf } from '#engine/geometry/points';
import { fitByDiscrepancy } from '#engine/methods/geostatistical/discrepancy';
import { gaussianSystem } from '#engine/methods/geostatistical/gaussian-system';
import type { MethodContext } from '#engine/methods/method';
import {
  GeneralizedGolubKahan,
  imageOf,
  modelOf,
  type GaussianProblem,
} from '#engine/numerics/hybrid/generalized-golub-kahan';
import { multiply } from '#engine/numerics/linalg/vectors';
import { alphasBetween } from '#engine/numerics/parameter-choice/rule';
import { blurInPlan } from '#engine/priors/blur';
import { correlationOf } from '#engine/priors/covariance/correlation';
import { cellWeights, extraExponent } from '#engine/priors/weighting';
import type { Problem } from '#engine/problem/problem';
import { contextFor, forEachCoreCell, onMesh, type AppraisedRun, type OnProgress } from './rerun';

/** Lengths are in metres. */
export interface Investigation {
  /** The correlation length of the rock whose constraint is measured. */
  readonly length: number;
  /** Where the median support falls to a half. Null if it does so only below the mesh. */
  readonly depth: number | null;
  /** Medians over the core, for each layer of cells below the ground. */
  readonly profile: readonly { readonly depth: number; readonly support: number; readonly resolution: number }[];
}

/**
 * The reduction in standard deviation that counts as full support. A convention, which puts the depth at a 10%
 * reduction.
 */
const FULL_SUPPORT = 0.2;
const STEPS = 250;
/** As a fraction of the prior precision δ. Directions with smaller eigenvalues are left out. */
const MIN_EIGENVALUE = 0.02;
const PROBES = 4;
const FWHM_PER_SIGMA = 2 * Math.sqrt(2 * Math.LN2);

/** The prior's correlation length: about a tenth of the survey's width, and at least two cells. */
function lengthOf({ stations, domain: { mesh } }: Problem): number {
  const [east, north] = [spanOf(stations.x), spanOf(stations.y)];
  const length = Math.max(
    2 * Math.min(...mesh.dx, ...mesh.dy),
    Math.sqrt(east * north) / 10,
    Math.max(east, north) / 30,
  );
  return Number(length.toPrecision(2));
}

/** The prior precision δ that maximizes the marginal likelihood. */
function maximumLikelihoodPrecision(values: Float64Array, gradient: Float64Array): number {
  const most = 100 * Math.max(...values);
  const cost = (prior: number) =>
    values.reduce((sum, value, i) => sum + Math.log1p(value / prior) - gradient[i] ** 2 / (value + prior), 0);
  return alphasBetween(most, 1e-12 * most).reduce((best, prior) => (cost(prior) < cost(best) ? prior : best));
}

/** Truncating the subspace can only understate the support. */
function supportOf(context: MethodContext, length: number, onProgress: OnProgress): Float64Array {
  const variogram = {
    correlation: correlationOf('matern', 1.5),
    lengths: [length, length, length],
    finest: length / 4,
  };
  const system = gaussianSystem(context, variogram, 0);
  const process = new GeneralizedGolubKahan(system, system.data);
  const steps = STEPS + system.data.length - context.data.length;
  for (let step = 10; step < steps + 10; step += 10) {
    process.growTo(step);
    onProgress((0.6 * step) / steps);
  }
  const { values, gradient, dualOf } = process.projected();
  const prior = maximumLikelihoodPrecision(values, gradient);
  const explained = new Float64Array(context.operator.columns);
  values.forEach((value, i) => {
    if (value < MIN_EIGENVALUE * prior) return;
    const direction = modelOf(system, dualOf(values.map((_, at) => Number(at === i))));
    const share = value / (value + prior);
    for (let cell = 0; cell < explained.length; cell++) explained[cell] += share * direction[cell] ** 2;
    onProgress(0.6 + (0.4 * i) / values.length);
  });
  return system.covariance.deviations.map((deviation, cell) => {
    const left = deviation > 0 ? Math.sqrt(Math.max(0, 1 - explained[cell] / deviation ** 2)) : 0;
    return Math.min(1, (1 - left) / FULL_SUPPORT);
  });
}

/** Adds a field's squares, and those of its slopes in plan, at the faces between rock cells. */
function addRoughness(
  { mesh: { dx, dy, dz } }: Domain,
  field: Float32Array,
  squares: Float32Array,
  slopes: Float32Array,
) {
  const add = (a: number, b: number, distance: number) => {
    const [square, slope] = [(field[a] ** 2 + field[b] ** 2) / 2, ((field[a] - field[b]) / distance) ** 2];
    if (Number.isNaN(slope)) return;
    for (const cell of [a, b]) [squares[cell], slopes[cell]] = [squares[cell] + square, slopes[cell] + slope];
  };
  for (let j = 0, cell = 0; j < dy.length; j++) {
    for (let i = 0; i < dx.length; i++) {
      for (let k = 0; k < dz.length; k++, cell++) {
        if (i > 0) add(cell, cell - dz.length, (dx[i] + dx[i - 1]) / 2);
        if (j > 0) add(cell, cell - dx.length * dz.length, (dy[j] + dy[j - 1]) / 2);
      }
    }
  }
}

/**
 * The horizontal full width at half maximum of a linear inversion's point-spread function. White noise is recovered
 * with the autocorrelation of that function, so a few random probes measure it everywhere.
 */
function resolutionOf(run: AppraisedRun, context: MethodContext, onProgress: OnProgress): Float64Array {
  const { problem, operator, data, stations } = context;
  const { domain } = problem;
  const { mesh } = domain;
  const deviations = cellWeights(problem, 'distance', DEPTH_EXPONENT + extraExponent(problem)).map(
    (weight) => 1 / weight,
  );
  const variances = deviations.map((deviation) => deviation ** 2);
  const prior: GaussianProblem = { operator, covariance: { apply: (x, out) => multiply(x, variances, out) } };
  const { alpha, steps } = fitByDiscrepancy(prior, data, stations);
  const [random, volumes] = [seededRandom(context.settings.seed ?? 1), relativeVolumes(domain)];
  const layers = mesh.dz.length;
  const [squares, slopes, widths] = [0, 0, 0].map(() => new Float32Array(domain.topLayers.length * layers));
  const backProjection = new Float64Array(domain.count);
  for (let probe = 0; probe < PROBES; probe++) {
    const probeModel = deviations.map((deviation) => deviation * random.normal());
    const projected = new GeneralizedGolubKahan(prior, imageOf(prior, probeModel)).growTo(2 * steps).projected();
    operator.applyTranspose(projected.dualOf(projected.lsqr(alpha)), backProjection);
    addRoughness(
      domain,
      onMesh(
        run,
        backProjection.map((value, cell) => value / volumes[cell]),
      ),
      squares,
      slopes,
    );
    onProgress((probe + 1) / PROBES);
  }
  const [elevations, least] = [centresOf(mesh).elevation, Math.min(...mesh.dx, ...mesh.dy)];
  const ground = elevations[Math.min(layers - 1, Math.round(medianOf(Float64Array.from(domain.topLayers))))];
  for (let k = 0; k < layers; k++) {
    const [square, slope] = [squares, slopes].map((all) => {
      const layer = new Float32Array(domain.topLayers.length).map((_, column) => all[column * layers + k]);
      blurInPlan(run.pool, mesh, layer, Math.max(2 * least, ground - elevations[k]));
      return layer;
    });
    square.forEach((sum, column) => {
      const width = FWHM_PER_SIGMA * Math.sqrt(sum / (2 * slope[column]));
      widths[column * layers + k] = Number.isFinite(width) ? width : least;
    });
  }
  return toRockCells(domain, widths);
}

function profileOf(domain: Domain, support: Float64Array, resolution: Float64Array): Investigation['profile'] {
  const { dx, dz } = domain.mesh;
  const depths = cellDepths(domain);
  const layers = dz.map((): number[] => []);
  forEachCoreCell(domain, (cell, i, j, k) => layers[k - domain.topLayers[j * dx.length + i]].push(cell));
  return layers
    .filter((cells) => 2 * cells.length > layers[0].length)
    .map((cells) => {
      const median = (values: ArrayLike<number>) => medianOf(Float64Array.from(cells, (cell) => values[cell]));
      return { depth: median(depths), support: median(support), resolution: median(resolution) };
    });
}

function depthOf(profile: Investigation['profile']): number | null {
  const last = profile.findLastIndex(({ support }) => support >= 0.5);
  if (last < 0) return 0;
  const [above, below] = profile.slice(last);
  return below
    ? above.depth + ((below.depth - above.depth) * (above.support - 0.5)) / (above.support - below.support)
    : null;
}

export function investigate(run: AppraisedRun, onProgress: OnProgress) {
  const context = contextFor(run);
  const length = lengthOf(context.problem);
  const support = supportOf(context, length, (fraction) => onProgress(0.7 * fraction));
  const resolution = resolutionOf(run, context, (fraction) => onProgress(0.7 + 0.3 * fraction));
  const profile = profileOf(context.problem.domain, support, resolution);
  const investigation: Investigation = { length, depth: depthOf(profile), profile };
  return { investigation, support: onMesh(run, support), resolution: onMesh(run, resolution) };
}
