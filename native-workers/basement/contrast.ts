// How the floor depends on the contrast, and what the ties say of it. A stronger contrast with a shallower floor fits
// the readings almost as well, so the readings are given no say.
import { meanOf } from '#engine/base/statistics';
import { dot, scale } from '#engine/numerics/linalg/vectors';
import { contrastAt, integralTo } from './fill';
import type { FitState, SurfaceFit } from './surface-fit';

/** The standard deviation of the logarithm of a contrast that is not given. */
const UNKNOWN = 0.5;
/** A tie's slack while the contrast is in question. Tighter ties would ask too much of the solves. */
export const CONTRAST_SLACK = 0.015;

/** `rise` is how far the tied floor comes up for each unit of the contrast's logarithm, whose `deviation` is given. */
export function contrastEffect(fit: SurfaceFit, state: FitState, maxSteps: number) {
  const { atTies, plan } = fit;
  const { regional, jacobian, holds, tiePrecisions, held } = fit.linearize({
    ...state,
    slack: Math.max(state.slack, CONTRAST_SLACK),
  });
  // The slab formula gives the shape of the rise, and the readings its size.
  const untied = state.depths.map((depth, node) => {
    const least = fit.forward.shallowest[node];
    const held = integralTo(plan.fill.steps, Math.max(depth, least)) - integralTo(plan.fill.steps, least);
    return Math.min(3 * Math.abs(depth), held / contrastAt(plan.fill.steps, depth));
  });
  // Gradients and magnetics see only the relief.
  const level = plan.component === 'gz' ? 0 : meanOf(atTies.sample(untied)) || 0;
  untied.forEach((metres, node) => (untied[node] = metres - level));
  const [field, weighted] = [state.field.slice(), state.field.slice()];
  jacobian.apply(untied, field);
  regional.weigh(field, weighted);
  scale(untied, dot(weighted, state.field) / dot(weighted, field) || 0);

  const free = atTies.sample(untied);
  const forces = free.map((metres, i) => metres * tiePrecisions[i]);
  const undone = held(holds).solve(atTies.spread(forces), { reduction: 0.001 }, 2 * maxSteps);
  const byTies = Math.max(0, dot(forces, free) - dot(forces, atTies.sample(undone)));
  const prior = plan.fill.isSolved ? UNKNOWN : (plan.settings.contrastError ?? 5) / 100;
  const variance = 1 / (byTies + 1 / prior ** 2);
  return { forces, deviation: Math.sqrt(variance), rise: untied.map((metres, node) => metres - undone[node]) };
}

/** A Newton step on the contrast, from a floor that has settled with ties no tighter than `CONTRAST_SLACK`. */
export function withBetterContrast(
  fit: SurfaceFit,
  state: FitState,
  { forces, deviation, rise }: ReturnType<typeof contrastEffect>,
) {
  const misses = fit.atTies
    .sample(state.depths)
    .map((depth, i) => (state.omitted?.[i] ? 0 : depth - fit.plan.ties[i].depth));
  const change = Math.min(0.4, Math.max(-0.4, dot(forces, misses) * deviation ** 2));
  const depths = state.depths.map((depth, node) => depth - change * rise[node]);
  return {
    change,
    state: { ...state, depths, field: fit.forward.predict(depths), factor: state.factor * Math.exp(change) },
  };
}
