// The learned prior is the better guide to geology like that which it learned from, and puts other bodies too shallow.
// Plain focusing has learned nothing, and errs differently. So a run asks both, and ends on the mean of their answers.
import { neutralVariances } from '#engine/forward/depth-weight';
import type { Domain } from '#engine/geometry/domain';
import { AdaptiveVariance } from './adaptive-variance';
import type { LearnedPrior } from './learned/learned-prior';
import type { Prior } from './prior';

export const FOCUSING_ITERATIONS = 6;

/** Both start from the first, plain model: the focusing, and then the learned stages. */
export function hedged(learned: LearnedPrior, domain: Domain, weights: Float64Array): Prior {
  const focusing = new AdaptiveVariance(domain, neutralVariances(weights));
  const focused = new Float32Array(domain.count);
  const { first } = learned.arrays;
  return {
    arrays: { ...learned.arrays, focused },

    expect(iteration, model, out) {
      if (iteration === 0) return learned.expect(0, model, out);
      if (iteration === 1) first.set(model);
      const stage = iteration - FOCUSING_ITERATIONS;
      if (stage < 1) {
        out.centre.fill(0);
        focusing.following(model, out.variance);
        return 0;
      }
      if (stage === 1) focused.set(model);
      const progress = learned.expect(stage, stage === 1 ? first : model, out);
      if (progress === 1)
        for (let cell = 0; cell < focused.length; cell++) out.centre[cell] = (out.centre[cell] + focused[cell]) / 2;
      return progress;
    },
  };
}
