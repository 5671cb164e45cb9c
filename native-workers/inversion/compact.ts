import { AdaptiveVariance } from '../regularization/adaptive-variance';
import { fittedModels, productsPerSolve } from './fitted-models';
import type { Method } from './method';
import { checkStructure } from './structure';

export const compact: Method = {
  label: 'Compact bodies',
  help: 'Compact finds solid bodies with firm edges, and fits the data to their errors and no closer.',
  ownSettings: ['rockTypes', 'depthExponent'],

  resolve(settings, problem) {
    checkStructure(settings, problem);
    return {
      ...settings,
      weighting: settings.weighting ?? 'depth',
      depthExponent: settings.depthExponent ?? 0.8,
      maxIterations: settings.maxIterations ?? (settings.rockTypes ? 19 : 11),
    };
  },

  workload(_, problem) {
    const products = Math.min(4000, 10 * productsPerSolve(problem));
    return {
      products,
      bytes: 64 * problem.domain.count + 500 * problem.observed.length,
      seconds: 0.1 + (1.5e-6 + 1.5e-9 * products) * problem.domain.count,
    };
  },

  iterate: (context) =>
    fittedModels(context, ({ weights }) => {
      const adaptive = new AdaptiveVariance(context.problem.domain, weights);
      return {
        arrays: {},
        expect(iteration, model, { centre, variance }) {
          centre.fill(0);
          if (iteration === 0) adaptive.initial(variance);
          else adaptive.following(model, variance);
          return Math.min(1, iteration / 10);
        },
      };
    }),
};
