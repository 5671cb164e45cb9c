// The first step of the default method for gravity: what geology made by a history would give these data.
import { Memo } from '#engine/base/memo';
import { meanOf } from '#engine/base/statistics';
import { DEPTH_EXPONENT, variancesOfWeights } from '#engine/forward/depth-weight';
import { meanDepthOf } from '#engine/geometry/domain';
import { paddingOf } from '#engine/geometry/mesh';
import { rangeOf, type Range } from '#engine/geometry/points';
import { BoundedLeastNorm } from '#engine/numerics/linalg/bounded-least-norm';
import { within, type Operator } from '#engine/numerics/linalg/operator';
import { residualOf, times } from '#engine/numerics/linalg/operator-algebra';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { conditioned } from '#engine/priors/histories/ground-prior';
import { GROUND_KIND_NAMES, GROUND_KINDS } from '#engine/priors/histories/ground-kinds';
import { estimateGround, type Contrasts, type GroundEstimate } from '#engine/priors/histories/history-network';
import { fieldMaps } from '#engine/priors/histories/field-maps';
import { Lattice, spacingFor } from '#engine/priors/histories/lattice';
import { cellWeights, hasFastDecay } from '#engine/priors/weighting';
import {
  measuredCells,
  referenceBackground,
  measuredRange,
  unitsOf,
  widestBounds,
  type Problem,
} from '#engine/problem/problem';
import { certainContrasts } from '#engine/problem/unit-table';
import { anomaliesOf, regionalField, REGIONALS, withoutEstimates, type RegionalPart } from '#engine/survey/regional';
import { dataPreconditioner } from './data-preconditioner';
import type { MethodContext } from './method';
import { radiiFor, ROUGH, solveOrRelax } from './target-misfit';

type Data = Pick<MethodContext, 'pool' | 'problem' | 'operator' | 'data' | 'counts' | 'warmStart'>;

/** The network takes a body for a gradual change in a mesh that is fewer cells across. */
const LEAST_COLUMNS = 8;
/** A reference of this weight, as a hole has within a tolerance, informs the cells around it. */
const LEAST_WEIGHT = 3;
/** A kind is named in the note if it has this probability. */
const LEAST_NAMED = 0.05;
/** Below this probability, the likeliest kind is not said to be chosen. */
const LEAST_CHOSEN = 0.6;
/**
 * The network is seldom unsettled on ground like that of its training. Where it is, a dominant anomaly is taken for a
 * body if bodies have this probability, since the mean would smear it up to the surface.
 */
const LEAST_BODIES = 0.15;

/** With no bounds or constraints. */
export function minimumNormModel({ pool, problem, operator, data, counts, warmStart }: Data) {
  return pool.withArena((arena) => {
    const solver = new BoundedLeastNorm(arena, operator, data, problem.groups);
    solver.variance.set(variancesOfWeights(cellWeights(problem, 'depth', DEPTH_EXPONENT)));
    solver.preconditioner = dataPreconditioner(problem, solver.variance);
    if (warmStart) solver.startFrom(warmStart);
    solveOrRelax(solver, radiiFor(counts), { ...ROUGH, continues: true });
    return { model: solver.model.slice(), warmStart: solver.warmStart() };
  });
}

/** The network was trained on gravity over an area, at and above the ground. */
function suitsHistories(problem: Problem): boolean {
  const { dx, dy } = problem.domain.mesh;
  const isOverArea =
    Math.min(dx.length, dy.length) >= LEAST_COLUMNS &&
    problem.channels.every(({ placement }) => placement !== 'borehole');
  return isOverArea && !hasFastDecay(problem) && !problem.assumesBodies;
}

/** Of the first survey's anomalies. It is over 1 for a dense body in a quiet field, whatever the level. */
function skewnessOf(problem: Problem): number {
  const anomalies = within(anomaliesOf(problem), problem.channels[0]);
  const mean = meanOf(anomalies);
  const moment = (power: number) => meanOf(anomalies.map((value) => (value - mean) ** power));
  return moment(3) / moment(2) ** 1.5;
}

/**
 * Bounds that forbid the sign of the main anomaly are withheld. The network would meet them by moving the regional level
 * and filling the mesh around the body, and so hide a mistake that the failure to fit reveals.
 */
function contrastsOf(problem: Problem, background?: Float32Array): Contrasts {
  const [low, high] = widestBounds(problem);
  const units = unitsOf(problem) && certainContrasts(unitsOf(problem)!);
  const bounds: Range = units ? [Math.max(low, units[0]), Math.min(high, units[1])] : [low, high];
  const skewness = skewnessOf(problem);
  if (!background && Math.abs(skewness) > 1 && bounds[Number(skewness > 0)] === 0)
    return { bounds: [-Infinity, Infinity], measured: [0, 0] };
  if (!background) return { bounds, measured: units?.every(Number.isFinite) ? bounds : measuredRange(problem) };
  const [least, most] = rangeOf(background);
  return { bounds: [bounds[0] - most, bounds[1] - least], measured: [0, 0] };
}

/** Where the stations reach the mesh's sides, the field's fall there tells the mesh's own trend from a regional. */
function trendDegreeOf({ domain: { mesh }, channels }: Problem): number {
  const isPadded = [mesh.dx, mesh.dy].some((widths) => paddingOf(widths).includes(true));
  return isPadded ? Math.max(...channels.map(({ regional }) => REGIONALS[regional ?? 'none'].degree)) : -1;
}

/** Its mean is relative to any reference model. There is none if that model already fits, or if the lattice cannot resolve the sources. */
export function groundEstimateFor(context: Data, memo = new Memo()): GroundEstimate | undefined {
  const { pool, problem, operator, data } = context;
  if (!suitsHistories(problem)) return undefined;
  const background = referenceBackground(problem);
  const { domain, stations, deviations, regional, channels, blocks, sensorHeight } = problem;
  const left = background ? residualOf(operator, data, background) : data;
  const inputs = [domain, stations, deviations, regional, channels, blocks, sensorHeight, left];
  const mapped = memo.get('field maps', inputs, () => {
    const { model, warmStart } = minimumNormModel({ ...context, data: left });
    const spacing = peakOf(model) > 0 && spacingFor(problem, meanDepthOf(domain, model) + sensorHeight);
    const lattice = spacing && new Lattice({ domain, stations }, spacing);
    return lattice && { lattice, maps: fieldMaps(pool, lattice, problem, model), warmStart };
  });
  if (!mapped) return undefined;
  const [{ lattice, maps, warmStart }, contrasts] = [mapped, contrastsOf(problem, background)];
  const estimate = memo.get('ground', [lattice, contrasts], () =>
    pool.withArena((arena) => estimateGround(arena, lattice, maps, contrasts, trendDegreeOf(problem))),
  );
  const measured = measuredCells(problem, LEAST_WEIGHT)?.map((value, cell) => value - (background?.[cell] ?? 0));
  const { probabilities } = estimate;
  const isUnsettled =
    Math.max(...Object.values(probabilities)) < LEAST_CHOSEN && probabilities.basin < probabilities.bodies;
  const isOneBody = isUnsettled && probabilities.bodies > LEAST_BODIES && Math.abs(skewnessOf(problem)) > 1;
  return { ...(measured ? conditioned(pool, problem.domain, estimate, measured) : estimate), isOneBody, warmStart };
}

/**
 * The sparse trial that first estimated the regional fields assumes compact bodies, and takes the trend of a basin or of
 * tilted strata for a regional. So each is fitted again, to what the estimate of the ground leaves of the readings. Over
 * compact bodies the two are as good, and are averaged.
 */
export function revisedRegional(
  problem: Problem,
  sensitivity: Operator,
  { mean, probabilities }: GroundEstimate,
): RegionalPart[] {
  const field = times(sensitivity, referenceBackground(problem)?.map((value, cell) => value + mean[cell]) ?? mean);
  const predicted = regionalField({ ...problem, regional: withoutEstimates(problem.regional) }).withRegional(field);
  const share = 1 - probabilities.bodies / 2;
  return problem.regional.map(({ estimate, ...part }) => ({
    ...part,
    estimate: estimate?.map((first, i) => first + share * (predicted[part.rows[i]] - field[part.rows[i]] - first)),
  }));
}

export const FLAT_LAYERS =
  "Gravity cannot see flat layers: read the model's changes from side to side, not its depths.";

/** Says which prior the data chose. */
export function groundNote({ probabilities, isOneBody }: GroundEstimate): string {
  if (isOneBody)
    return 'The data do not settle the kind of geology. One anomaly dominates them, so the prior is compact bodies. A shallower body of less contrast may fit as well.';
  const kinds = GROUND_KIND_NAMES.toSorted((a, b) => probabilities[b] - probabilities[a]);
  const percent = (probability: number) => Math.min(99, Math.round(100 * probability));
  const [first, ...others] = kinds
    .filter((kind) => probabilities[kind] >= LEAST_NAMED)
    .map((kind) => `${GROUND_KINDS[kind]} (${percent(probabilities[kind])}%)`);
  const choice =
    probabilities[kinds[0]] >= LEAST_CHOSEN
      ? `The prior is ${first}, which the anomaly most resembles${others.length > 0 ? `, averaged with ${others.join(' and ')}` : ''}.`
      : `The data do not settle the kind of geology, so the prior is a cautious average of ${[first, ...others].join(', ')}.`;
  const isLayered = probabilities.layered + probabilities.gradual > 0.5;
  return isLayered ? `${choice} ${FLAT_LAYERS}` : choice;
}
