// Rules that update α once for each step of the projection, by a secant step toward ‖r‖ = target (Gazzola, Novati and
// Russo 2015, eq. 4.14 and §5.1).
import type { Projection } from '../linalg/spectrum';
import { filterSums, type ParameterChoice, type RuleContext } from './rule';

/** The paper's η: how far above the last undamped residual the embedded rule aims. */
const MARGIN = 1.02;

/** Takes ‖r‖ as linear in α², and moves α to where that line meets the target. */
function updated(steps: readonly Projection[], targetAt: (step: number) => number): Omit<ParameterChoice, 'isFound'> {
  let alpha = steps[0].sigma[0];
  steps.forEach((step, i) => {
    const undamped = Math.sqrt(step.leftover);
    const ratio = Math.abs((targetAt(i) - undamped) / (Math.sqrt(filterSums(step, alpha).misfit) - undamped));
    if (ratio > 0 && ratio < Infinity) alpha *= Math.sqrt(ratio);
  });
  const last = steps[steps.length - 1];
  return { alpha, kept: last.sigma.length, score: (at) => filterSums(last, at).misfit };
}

export function secant({ leftover }: Projection, { goal, earlier }: RuleContext): ParameterChoice {
  return { ...updated(earlier(), () => Math.sqrt(goal)), isFound: leftover < goal };
}

/** Needs no noise level: the target is the undamped residual of the step before. */
export function embedded(_: Projection, { earlier }: RuleContext): ParameterChoice {
  const steps = earlier();
  return {
    ...updated(steps, (i) => MARGIN * Math.sqrt(steps[Math.max(0, i - 1)].leftover)),
    isFound: steps.length > 1,
  };
}
