// Turns a model of apparent susceptibility into one of true susceptibility χ, whose self-demagnetized field fits the
// data. Magnetization saturates as χ grows, and its direction hangs on a body's thickness, which a linear model blurs.
// So a start is searched for first. Gauss–Newton steps then make the least change that fits, within the bodies.
import { STRONG } from '#engine/forward/demagnetization/choice';
import { demagnetizedForward, QUICK } from '#engine/forward/demagnetization/self-demagnetization';
import { DEPTH_EXPONENT, variancesOfWeights } from '#engine/forward/depth-weight';
import { amplitudesOf, uniformVectors, vectorsOf } from '#engine/forward/fields/cell-vectors';
import { unitVector } from '#engine/forward/fields/magnetic';
import { fromAxes } from '#engine/forward/fields/tilted-frame';
import type { Forward } from '#engine/forward/forward';
import { meanDepthOf, relativeVolumes } from '#engine/geometry/domain';
import { frameOf } from '#engine/geometry/mesh-frame';
import { rangeOf } from '#engine/geometry/points';
import { BoundedLeastNorm } from '#engine/numerics/linalg/bounded-least-norm';
import { within } from '#engine/numerics/linalg/operator';
import { times } from '#engine/numerics/linalg/operator-algebra';
import { addScaled, dot, norm } from '#engine/numerics/linalg/vectors';
import { AdaptiveVariance } from '#engine/priors/adaptive-variance';
import { setCellLimits, type CellLimits } from '#engine/priors/cell-limits';
import { cellWeights, extraExponent } from '#engine/priors/weighting';
import { startingModel, unitsOf, type Problem } from '#engine/problem/problem';
import { alongDirections, toUnitLength } from './directions';
import type { MethodContext } from './method';
import { GREATEST, isThin, sharesOf } from './slabs';
import { contrastsNear, withHalos, type StrongBodies } from './strong-bodies';
import { finalAccuracy, ROUGH } from './target-misfit';

/** Cells blur a thin slab, and so change its response. Each of these multiples of its susceptibility is tried. */
const SLAB_FACTORS = [0.3, 0.55, 1, 1.8];
/** A slab's cells keep this share of its contrast, if they start with it, so that fitting does not break it up. */
const KEPT_SHARE = 0.6;
const MAX_STEPS = 12;
/** Each step aims at no less than this share of the last misfit's norm, and may take so many steps of the solver. */
const [REDUCTION, SOLVER_STEPS] = [0.4, 60];
const STEP_SHARES = [1, 0.5, 0.25];
/** In core cells. A thinner sheet is widened to this as vectors, so that its cells share faces. */
const LEAST_THICKNESS = 1.5;

interface Start extends CellLimits {
  readonly model: Float64Array;
}

const clipped = (model: Float64Array, { lower, upper }: CellLimits) =>
  model.map((value, cell) => Math.max(lower[cell], Math.min(upper[cell], value)));

/** As if every cell lay in a sphere, whose apparent susceptibility χ/(1 + χ/3) cannot reach 3. */
const startOfCells = (apparent: Float32Array, limits: CellLimits): Start => ({
  ...limits,
  model: clipped(
    Float64Array.from(apparent, (value) => value / (1 - Math.min(2, value) / 3)),
    limits,
  ),
});

/** The bodies keep a uniform contrast, so that fitting changes their outlines and makes no spikes. */
function heldUniform(
  { pool, problem: { domain } }: MethodContext,
  { model, ...limits }: Start,
  { isNear, range }: Pick<StrongBodies, 'isNear' | 'range'>,
): Start {
  const contrasts = contrastsNear(pool, domain, Float32Array.from(model), range);
  const upper = limits.upper.map((most, cell) =>
    contrasts[cell] > STRONG ? Math.max(limits.lower[cell], Math.min(most, contrasts[cell])) : most,
  );
  const lower = limits.lower.map((least, cell) =>
    isNear[cell] ? Math.max(least, Math.min(model[cell], KEPT_SHARE * upper[cell])) : least,
  );
  return { lower, upper, model: clipped(model, { lower, upper }) };
}

function startsOfSlabs(
  { domain }: Problem,
  { model: cells, ...limits }: Start,
  { slabs, isNear }: StrongBodies,
): Start[] {
  const inSlabs = new Float64Array(domain.count);
  for (const slab of slabs) addScaled(inSlabs, slab.susceptibility, sharesOf(slab, domain));
  return SLAB_FACTORS.map((factor) => ({
    ...limits,
    model: clipped(
      inSlabs.map((value, cell) => factor * value + (isNear[cell] ? 0 : cells[cell])),
      limits,
    ),
  }));
}

/** The run's reference model and fixed cells, alone and with the apparent model's bodies away from them. */
function startsOfReference(context: MethodContext, { model: cells, ...limits }: Start): Start[] {
  const { pool, problem } = context;
  const [{ domain, sensorHeight }, reference] = [problem, startingModel(problem)];
  const outlines = Float32Array.from(reference, (value) => Number(value > STRONG));
  const range = meanDepthOf(domain, outlines) + sensorHeight;
  const isNear = withHalos(pool, domain, outlines, range);
  const models = [reference, reference.map((value, cell) => (isNear[cell] ? value : cells[cell]))];
  return models.map((model) => heldUniform(context, { ...limits, model }, { isNear, range }));
}

function focusingFor({ pool, problem, settings }: MethodContext): AdaptiveVariance {
  const weights = cellWeights(problem, settings.weighting ?? 'depth', DEPTH_EXPONENT + extraExponent(problem));
  return new AdaptiveVariance(pool, problem.domain, variancesOfWeights(weights));
}

function limitsOf({ problem, settings }: MethodContext, least: number): CellLimits {
  const limits = { lower: new Float32Array(problem.domain.count), upper: new Float32Array(problem.domain.count) };
  setCellLimits(limits, problem, (settings.bounds ? undefined : unitsOf(problem)?.range) ?? [least, GREATEST]);
  return limits;
}

/** Steps toward the radii, which are the roots of each file's χ². Returns the model and each step's χ². */
function fitted(context: MethodContext, forward: Forward, start: Start, radii: Float64Array) {
  const { pool, problem, data, counts } = context;
  const focusing = focusingFor(context);
  const accuracy = { ...finalAccuracy(counts), tolerance: ROUGH.tolerance, maxSteps: SOLVER_STEPS };
  const stateOf = (model: Float64Array) => {
    const residual = forward.predict(model).map((value, row) => data[row] - value);
    const misfits = problem.groups.map((rows) => norm(within(residual, rows)));
    const excess = Math.max(...misfits.map((misfit, i) => misfit / radii[i])) - 1;
    return {
      model,
      residual,
      misfits,
      excess,
      isFitted: context.isFitted(residual) || excess < accuracy.misfitTolerance,
    };
  };
  let state = stateOf(start.model);
  const history = [dot(state.residual, state.residual)];
  while (!state.isFitted && history.length <= MAX_STEPS) {
    const { model, residual, misfits, excess } = state;
    const derivative = forward.linearize(model);
    const linearized = times(derivative, model).map((value, row) => value + residual[row]);
    const aim = pool.withArena((arena) => {
      const solver = new BoundedLeastNorm(arena, derivative, linearized, problem.groups);
      solver.lower.set(start.lower);
      solver.upper.set(start.upper);
      solver.centre.set(model);
      focusing.fromModel(solver.centre, solver.variance);
      problem.weights?.forEach((weight, cell) => (solver.variance[cell] /= weight ** 2));
      solver.solve({ ...accuracy, radius: radii.map((radius, i) => Math.max(radius, REDUCTION * misfits[i])) });
      return solver.model.slice();
    });
    for (const share of STEP_SHARES) {
      const trial = stateOf(model.map((value, cell) => value + share * (aim[cell] - value)));
      if (trial.excess < excess) state = trial;
      if (state === trial) break;
    }
    if (state.model === model) break;
    history.push(dot(state.residual, state.residual));
  }
  return { ...state, history };
}

/** The cosine between two models, weighted by volume. */
function likenessOf({ domain }: Problem, ...models: Float64Array[]): number {
  const volumes = relativeVolumes(domain);
  const [a, b] = models.map((model) => model.map((value, cell) => value * Math.sqrt(volumes[cell])));
  return dot(a, b) / (norm(a) * norm(b));
}

interface Aims {
  /** The root of the χ² to aim at, for each file. */
  readonly radii: Float64Array;
  /** There is no result if the norm of the start's misfit is above this. */
  readonly giveUpAt: number;
  /** Their slabs are tried as a start too. */
  readonly bodies?: StrongBodies;
  /** It starts from the reference model instead. */
  readonly isFromReference?: boolean;
}

/** The context's operator is that of vectors. */
export function demagnetizedModel(context: MethodContext, apparent: Float32Array, aims: Aims) {
  const { radii, giveUpAt, bodies, isFromReference } = aims;
  const { pool, problem, operator, data } = context;
  const { domain, channels } = problem;
  const limits = limitsOf(context, rangeOf(apparent)[0] < 0 ? -1 : 0);
  const inducing = unitVector(channels[0].field!);
  const forward = demagnetizedForward(operator, domain, inducing, { poll: () => pool.poll() });

  function nearest(starts: readonly Start[]): Start {
    const { predict } = demagnetizedForward(operator, domain, inducing, { effort: QUICK });
    const misfits = starts.map(({ model }) => norm(predict(model).map((value, row) => value - data[row])));
    return starts[misfits.indexOf(Math.min(...misfits))];
  }

  let start = startOfCells(apparent, limits);
  if (isFromReference) start = nearest(startsOfReference(context, start));
  else if (bodies) {
    // The apparent model has a sheet's dip wrong, however well it fits.
    const best = nearest([...startsOfSlabs(problem, start, bodies), ...(isThin(bodies.slabs[0]) ? [] : [start])]);
    if (best !== start) start = heldUniform(context, best, bodies);
  }
  if (norm(forward.predict(start.model).map((value, row) => value - data[row])) > giveUpAt) return undefined;
  const { model, isFitted, history } = fitted(context, forward, start, radii);
  const field = forward.fieldOf(model);
  return {
    model: Float32Array.from(model),
    /** In each cell, in units of the inducing field. */
    field,
    isFitted,
    history,
    /** From 0 to 1: how nearly it has kept the shapes of its start. */
    likeness: likenessOf(problem, start.model, model),
  };
}

/**
 * For slabs that are too thin for cells to magnetize each other as the rock does: the vectors nearest to the slabs' own
 * that fit. `vectors` are those that the slabs were found from, and stand away from them.
 */
export function vectorsOfSlabs(
  context: MethodContext,
  vectors: Float32Array,
  radii: Float64Array,
  { slabs, isNear }: StrongBodies,
) {
  const { pool, problem, operator, data } = context;
  const { domain } = problem;
  const { toMap } = frameOf({ origin: [0, 0, 0], rotation: domain.mesh.rotation });
  const centre = vectors.map((value, at) => (isNear[at % domain.count] ? 0 : value));
  for (const slab of slabs) {
    const widening = Math.max(1, (LEAST_THICKNESS * Math.min(...domain.mesh.dx, ...domain.mesh.dy)) / slab.sizes[2]);
    const shares = sharesOf({ ...slab, sizes: [slab.sizes[0], slab.sizes[1], widening * slab.sizes[2]] }, domain);
    const [across, along, down] = fromAxes(slab, slab.fitted);
    addScaled(centre, 1 / widening, vectorsOf(shares, uniformVectors([...toMap(across, along), down], domain.count)));
  }
  const limits = limitsOf(context, 0);
  const refitted = pool.withArena((arena) => {
    const solver = new BoundedLeastNorm(arena, operator, data, problem.groups);
    const variance = new Float32Array(domain.count);
    focusingFor(context).fromModel(amplitudesOf(centre), variance);
    solver.variance.set(
      vectorsOf(
        variance.map((value, cell) => (limits.upper[cell] > 0 ? value : 0)),
        uniformVectors([1, 1, 1], domain.count),
      ),
    );
    solver.centre.set(centre.map((value, at) => (limits.upper[at % domain.count] > 0 ? value : 0)));
    solver.solve({ ...ROUGH, radius: radii });
    return solver.model.slice();
  });
  // The amplitudes must then keep to the bounds and the constraints.
  const amplitudes = amplitudesOf(refitted);
  const inducing = unitVector(problem.channels[0].field!);
  const field = toUnitLength(refitted, (at) => inducing[Math.floor(at / domain.count)]);
  const along = alongDirections(operator, field);
  const forward: Forward = { predict: (model) => times(along, model), linearize: () => along };
  const start = { ...limits, model: clipped(Float64Array.from(amplitudes), limits) };
  const { model, isFitted, history } = fitted(context, forward, start, radii);
  return { model: Float32Array.from(model), field, isFitted, history };
}
