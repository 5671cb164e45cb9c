// How far to trust the floor: its range, from samples of the linearized posterior, and the blind test of the wells.
import { seededRandom } from '#engine/base/random';
import { Neighbours } from '#engine/geometry/neighbours';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import { CONTRAST_SLACK, contrastEffect, withBetterContrast } from './contrast';
import { blurred } from './nodes';
import type { FitState, SurfaceFit } from './surface-fit';
import { planOf } from './ties';

/** Of a solved susceptibility, which trades against the floor's mean depth more than the linear equations show. */
const LEAST_MAGNETIC_ERROR = 0.15;

/** The prior is rougher than floors are at lengths that the data do not resolve. Set on random basins. */
const CALIBRATION = 0.85;

/**
 * Randomize, then optimize (Bardsley and others 2014): the readings, the regional, the ties and the prior are each
 * perturbed by their own uncertainty, and the floor is fitted again. `weights` sum the depths to a volume. `contrast`
 * is relative.
 */
export function deviationsOf(
  fit: SurfaceFit,
  state: FitState,
  samples: number,
  maxSteps: number,
  weights: Float64Array,
  advance: (done: number) => void,
) {
  const { plan } = fit;
  const { deviation: byTies, rise } = contrastEffect(fit, state, maxSteps);
  const deviation = Math.max(byTies, plan.fill.isSolved && plan.component !== 'gz' ? LEAST_MAGNETIC_ERROR : 0);
  const ofContrast = rise.map((metres) => deviation * metres);
  const linear = fit.linearize(state);
  const { regional, jacobian, roughness, precisions, tiePrecisions, smooth } = linear;
  // Where the floor was found at the top, it may as well be as far under it as the data cannot resolve.
  const { unresolved } = linear.spectrum.resolution(linear.local, state.prior);
  const holds = linear.holds.map((hold, node) => {
    if (plan.exposed[node]) return hold;
    const isThin = state.depths[node] < fit.forward.shallowest[node] + linear.thinnest || hold === linear.firmness;
    return isThin ? 1 / (linear.thinnest ** 2 + 1 / linear.firmness + 2 * unresolved[node]) : 0;
  });
  const equations = linear.held(holds);
  const random = seededRandom(1);
  const variances = ofContrast.map((metres) => metres ** 2);
  let ofVolume = dot(weights, ofContrast) ** 2;
  for (let sample = 0; sample < samples; sample++) {
    advance(sample / samples);
    const data = precisions.map((precision, i) => (plan.isUsed[i] * random.normal()) / Math.sqrt(precision));
    if (smooth) addScaled(data, 1, smooth.draw(random));
    const [weighted, right] = [data.slice(), holds.map(() => 0)];
    regional.weigh(data, weighted);
    jacobian.applyTranspose(weighted, right);
    for (let node = 0; node < right.length; node++)
      right[node] = state.factor * right[node] + (holds[node] && Math.sqrt(holds[node]) * random.normal());
    roughness.addNoise(random, right);
    fit.atTies.spread(
      tiePrecisions.map((precision) => Math.sqrt(precision) * random.normal()),
      right,
    );
    const change = equations.solve(right, { reduction: 0.02 }, maxSteps);
    change.forEach((metres, node) => (variances[node] += (CALIBRATION * metres) ** 2 / samples));
    ofVolume += dot(weights, change) ** 2 / samples;
  }
  return {
    depths: blurred(plan.padded, variances, 0.7).map(Math.sqrt),
    volume: Math.sqrt(ofVolume),
    contrast: deviation,
  };
}

/** With more wells than folds, each takes the fold that its nearest neighbours use least, so that they stay in. */
function foldsOf(wells: { x: Float64Array; y: Float64Array }, count: number): Int32Array {
  const neighbours = new Neighbours(wells.x, wells.y);
  const folds = new Int32Array(wells.x.length).fill(-1);
  folds.forEach((_, i) => {
    const taken = neighbours.nearest(wells.x[i], wells.y[i], count - 1, i).map((other) => folds[other]);
    let fold = i % count;
    while (taken.includes(fold)) fold = (fold + 1) % count;
    folds[i] = fold;
  });
  return folds;
}

/**
 * The depth at each tie when the floor is fitted again without it, or NaN if it is not tested. `state` must not yet be
 * bent to the ties.
 */
export function blindDepths(
  fit: SurfaceFit,
  state: FitState,
  maxFolds: number,
  maxSteps: number,
  advance: (done: number) => void,
): Float64Array {
  const { ties, fill, exposed, component, padded } = fit.plan;
  // One that stopped short is tested only if it bounds the floor.
  const untied = fit.atTies.sample(state.depths);
  const tested = Array.from(ties.keys()).filter(
    (i) => !ties[i].isOutcrop && (ties[i].reached || untied[i] < ties[i].depth),
  );
  const blind = new Float64Array(ties.length).fill(NaN);
  const needsOne = fill.isSolved || (component === 'tmi' && !exposed.includes(1));
  if (tested.length === 0 || (needsOne && ties.filter(({ reached }) => reached).length === 1)) return blind;
  const count = Math.min(maxFolds, tested.length);
  const { x, y } = planOf(ties);
  const neighbours = new Neighbours(x, y);
  const isFew = tested.length <= maxFolds;
  const folds = foldsOf(planOf(tested.map((i) => ties[i])), count);
  for (let fold = 0; fold < count; fold++) {
    advance(fold / count);
    const omitted = new Uint8Array(ties.length);
    const own = tested.filter((_, i) => folds[i] === fold);
    // A twin of a well would give its answer away.
    for (const tie of own)
      for (const twin of neighbours.within(ties[tie].x, ties[tie].y, padded.spacing[0] / 2)) omitted[twin] = 1;
    // Among many wells the others hold the floor so close that one step reaches it.
    let without = fit.step(
      { ...state, omitted, slack: isFew && fill.isSolved ? CONTRAST_SLACK : state.slack },
      maxSteps,
      true,
    ).state;
    if (isFew && fill.isSolved) {
      without = fit.step(without, maxSteps, true).state;
      without = withBetterContrast(fit, without, contrastEffect(fit, without, maxSteps)).state;
    }
    if (isFew) without = fit.step(without, maxSteps, true).state;
    const depths = fit.atTies.sample(without.depths);
    for (const tie of own) blind[tie] = Math.max(0, depths[tie]);
  }
  return blind;
}
