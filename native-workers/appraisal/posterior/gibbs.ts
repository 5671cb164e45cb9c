// Metropolis–Hastings within Gibbs: Algorithm 2 of Buser and Chung (2025), with the proposals of Algorithms 3 and 4.
// Each proposal is a draw from the prior plus Q·Aᵀ·y, which gives its norm under Q⁻¹ with no inverse.
import type { Random } from '#engine/base/random';
import type { GaussianSystem } from '#engine/methods/geostatistical/gaussian-system';
import {
  GeneralizedGolubKahan,
  imageOf,
  modelOf,
  type Projected,
} from '#engine/numerics/hybrid/generalized-golub-kahan';
import { addScaled, dot, scale } from '#engine/numerics/linalg/vectors';
import { gammaDraw, HYPER_RATE, type Draw, type Precisions } from './precisions';

export type ProposalName = 'low-rank' | 'lanczos';

interface State {
  readonly model: Float64Array;
  readonly image: Float64Array;
  /** xᵀQ⁻¹x, over `dimension` numbers. */
  readonly energy: number;
  readonly dimension: number;
}

interface Proposal {
  /** y, given the field of the draw from the prior. */
  dualFor(image: Float64Array): Float64Array;
  /** The logarithm of the posterior over the proposal's density, at a model with this field. */
  logWeight(image: Float64Array): number;
}

const MAX_STEPS = 1500;
/** The chain's δ is seldom more than this many times below its initial estimate. */
const MAX_PRECISION_DROP = 20;

/** √(posterior variance ÷ prior variance) − 1, along a direction. */
const shrinkage = (value: number, { noise, prior }: Precisions) => Math.sqrt(prior / (prior + noise * value)) - 1;

/** Its covariance is the prior's, but for the Krylov subspace. */
function lowRank(projected: Projected, precisions: Precisions): Proposal {
  const { values } = projected;
  const mean = projected.lsqr(Math.sqrt(precisions.prior / precisions.noise));
  return {
    dualFor: (image) =>
      projected.dualOf(
        projected.coordinatesOf(image).map((part, i) => mean[i] + shrinkage(values[i], precisions) * part),
      ),
    logWeight(image) {
      const seen = projected.coordinatesOf(image).reduce((sum, part, i) => sum + values[i] * part ** 2, 0);
      return (-precisions.noise / 2) * (dot(image, image) - seen);
    },
  };
}

/** Its covariance is the posterior's own, whose root is applied by Lanczos' method with the prior as preconditioner. */
function lanczos(system: GaussianSystem, projected: Projected, precisions: Precisions): Proposal {
  const { noise, prior } = precisions;
  const mean = projected.lsqr(Math.sqrt(prior / noise));
  const [dual, slope] = [projected.dualOf(mean), projected.residualOf(mean)];
  addScaled(slope, -prior / noise, dual);
  return {
    dualFor(image) {
      const own = new GeneralizedGolubKahan(system, image).growTo(mean.length).projected();
      const change = own.dualOf(
        own.gradient.map((part, i) => (part * shrinkage(own.values[i], precisions)) / own.values[i] || 0),
      );
      addScaled(change, 1, dual);
      return change;
    },
    logWeight: (image) => noise * dot(slope, image),
  };
}

/** Low-rank proposals need nearly the whole of the data's space. The others need only a mean that has converged. */
function subspaceFor(system: GaussianSystem, name: ProposalName, initialPrecision: number, steps?: number): Projected {
  const process = new GeneralizedGolubKahan(system, system.data);
  if (steps ?? name === 'low-rank') return process.growTo(steps ?? MAX_STEPS).projected();
  const alpha = Math.sqrt(initialPrecision / MAX_PRECISION_DROP);
  for (;;) {
    const projected = process.growTo(process.steps + Math.max(5, process.steps >> 3)).projected();
    const isEnough = projected.shortfall(projected.lsqr(alpha)) < 0.3 * alpha;
    if (isEnough || process.isExhausted || process.steps >= MAX_STEPS) return projected;
  }
}

const misfitOf = ({ data }: GaussianSystem, image: Float64Array) =>
  data.reduce((sum, value, i) => sum + (value - image[i]) ** 2, 0);

/**
 * Given a whole model, δ mixes very slowly, since every cell constrains it. So it is also drawn given only the few
 * directions that the data inform, and the rest of the model is rescaled with it. This move is not in the paper.
 */
function rescaled(
  system: GaussianSystem,
  projected: Projected,
  initialPrecision: number,
  state: State,
  now: Precisions,
  random: Random,
) {
  const isInformed = (i: number) => projected.values[i] > initialPrecision / MAX_PRECISION_DROP / 3;
  const informed = projected.coordinatesOf(state.image).map((part, i) => (isInformed(i) ? part : 0));
  const [count, energy] = [informed.filter((_, i) => isInformed(i)).length, dot(informed, informed)];
  const prior = gammaDraw(random, count / 2 + 1, energy / 2 + HYPER_RATE / initialPrecision);
  const factor = Math.sqrt(now.prior / prior);
  const model = modelOf(system, projected.dualOf(informed));
  scale(model, 1 - factor);
  addScaled(model, factor, state.model);
  const image = imageOf(system, model);
  if (Math.log(random.uniform()) > (now.noise / 2) * (misfitOf(system, state.image) - misfitOf(system, image)))
    return { state, prior: now.prior };
  return { state: { ...state, model, image, energy: energy + factor ** 2 * (state.energy - energy) }, prior };
}

interface ChainOptions {
  readonly proposal: ProposalName;
  /** An estimate of δ, where the chain starts. */
  readonly initialPrecision: number;
  /** The size of the subspace, which is otherwise chosen. */
  readonly steps?: number;
}

/** It never ends. */
export function* gibbsChain(
  system: GaussianSystem,
  { proposal: name, initialPrecision, steps }: ChainOptions,
  random: Random,
): Generator<Draw & { readonly isAccepted: boolean }, never> {
  const projected = subspaceFor(system, name, initialPrecision, steps);
  let precisions: Precisions = { noise: 1, prior: initialPrecision };
  let state: State | undefined;
  for (;;) {
    const proposal = name === 'low-rank' ? lowRank(projected, precisions) : lanczos(system, projected, precisions);
    const model = new Float64Array(system.operator.columns);
    const { dimension, energy } = system.covariance.draw(random, model);
    scale(model, 1 / Math.sqrt(precisions.prior));
    const before = imageOf(system, model);
    const dual = proposal.dualFor(before);
    addScaled(model, 1, modelOf(system, dual));
    const image = imageOf(system, model);
    // The weight of the present state changes with the precisions, so it is found anew.
    const isAccepted: boolean =
      !state || Math.log(random.uniform()) < proposal.logWeight(image) - proposal.logWeight(state.image);
    if (isAccepted || !state)
      state = { model, image, dimension, energy: energy / precisions.prior + dot(dual, before) + dot(dual, image) };

    precisions = {
      noise: gammaDraw(random, system.count / 2 + 1, misfitOf(system, state.image) / 2 + HYPER_RATE),
      prior: gammaDraw(random, state.dimension / 2 + 1, state.energy / 2 + HYPER_RATE / initialPrecision),
    };
    const moved = rescaled(system, projected, initialPrecision, state, precisions, random);
    [state, precisions] = [moved.state, { ...precisions, prior: moved.prior }];
    yield { ...precisions, model: state.model, isAccepted };
  }
}
