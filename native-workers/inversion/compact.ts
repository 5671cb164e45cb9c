// Repeatedly finds the least model within the bounds that fits the data, under prior variances taken from the last.
import { BoundedLeastNorm, UNBOUNDED, type BoundedOutcome } from '../linalg/bounded-least-norm';
import { norm } from '../linalg/vectors';
import { AdaptiveVariance } from '../regularization/adaptive-variance';
import type { Method, StopReason } from './method';
import type { Problem } from './problem';

/** Only the last solve gives the result. The others just shape the next variances, and can be rough. */
const ROUGH = { tolerance: 0.3, landing: 0.02 };
const FINAL_TOLERANCE = 0.1;
const MAX_STEPS = 600;
/** Where the target is out of reach, aim this far above the least misfit: at the very least, models are wild. */
const RETREAT = 1.1;
const MAX_RETREATS = 12;
const MISSES: readonly StopReason[] = ['bounds-prevent-fit', 'stalled'];

function setBounds({ lower, upper }: BoundedLeastNorm, { bounds, cellBounds, known }: Problem): void {
  lower.fill(Math.max(-UNBOUNDED, bounds[0]));
  upper.fill(Math.min(UNBOUNDED, bounds[1]));
  cellBounds?.lower.forEach((value, cell) => (lower[cell] = Math.max(lower[cell], value)));
  cellBounds?.upper.forEach((value, cell) => (upper[cell] = Math.min(upper[cell], value)));
  known?.forEach((value, cell) => {
    if (!Number.isNaN(value)) lower[cell] = upper[cell] = value;
  });
}

export const compact: Method = {
  label: 'Compact bodies',
  help: 'Compact finds solid bodies with firm edges, and fits the data to their errors and no closer.',
  ownSettings: [],

  resolve: (settings) => ({ ...settings, maxIterations: settings.maxIterations ?? 11 }),

  workload({ bounds }, { observed, deviations, domain }) {
    // The solver's steps grow with the root of the signal-to-noise ratio.
    const signalToNoise = norm(observed.map((value, i) => value / deviations[i])) / Math.sqrt(observed.length);
    const products = Math.min(4000, 60 + (bounds ? 45 : 70) * Math.sqrt(signalToNoise));
    return {
      products,
      bytes: 64 * domain.count + 500 * observed.length,
      seconds: 0.1 + (1.5e-6 + 1.5e-9 * products) * domain.count,
    };
  },

  *iterate({ pool, problem, settings, operator, data, target, resumeFrom }) {
    const arena = pool.arena();
    try {
      const solver = new BoundedLeastNorm(arena, operator, data);
      const { model, dual, variance } = solver;
      const prior = new AdaptiveVariance(problem.domain, problem.sensorHeight);
      const { reference, weights } = problem;
      setBounds(solver, problem);
      if (reference) solver.centre.set(reference);
      // A trusted reference is a body that its neighbours may join. An untrusted one is only a background.
      const anomaly = () =>
        reference ? model.map((value, cell) => value - reference[cell] / (weights?.[cell] ?? 1)) : model;
      // χ² is aimed at its expected value, the station count.
      const numbers = { iteration: 0, radius: Math.sqrt(data.length), miss: 1, chiSquared: 0, ...resumeFrom?.numbers };
      const state = { numbers, arrays: { model, dual } };
      if (resumeFrom) {
        model.set(resumeFrom.arrays.model);
        dual.set(resumeFrom.arrays.dual);
      }
      // The landing must stay under the target, which with many stations is only just above the aim.
      const final = {
        tolerance: FINAL_TOLERANCE,
        landing: Math.min(0.01, 0.8 * (Math.sqrt(target / data.length) - 1)),
      };

      while (numbers.iteration < settings.maxIterations!) {
        if (numbers.iteration++ === 0) prior.initial(variance);
        else prior.following(anomaly(), variance);
        weights?.forEach((weight, cell) => (variance[cell] /= weight ** 2));

        const accuracy = numbers.iteration === settings.maxIterations ? final : ROUGH;
        let outcome: BoundedOutcome;
        let steps = 0;
        for (let retreats = 0; ; retreats++) {
          outcome = solver.solve({ radius: numbers.radius, ...accuracy, maxSteps: MAX_STEPS });
          steps += outcome.steps;
          if (outcome.stop === 'solved' || outcome.misfit <= numbers.radius || retreats === MAX_RETREATS) break;
          if (outcome.stop === 'infeasible') numbers.miss = 0;
          // The least misfit lies between the radius that failed and the best that was met.
          numbers.radius = RETREAT * Math.sqrt(numbers.radius * Math.max(numbers.radius, outcome.leastMisfit));
          dual.fill(0);
        }
        numbers.chiSquared = outcome.misfit ** 2;
        const alpha = Math.sqrt(numbers.radius / norm(dual));
        const progress = Math.sqrt(numbers.iteration / settings.maxIterations!);
        yield {
          model,
          chiSquared: numbers.chiSquared,
          alpha: Number.isFinite(alpha) ? alpha : null,
          diagnostics: { steps },
          progress,
          state,
        };
      }
      return numbers.chiSquared <= target ? 'target-reached' : MISSES[numbers.miss];
    } finally {
      arena.release();
    }
  },
};
