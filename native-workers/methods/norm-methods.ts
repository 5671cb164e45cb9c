// The smooth and blocky methods:
//   minimize Σ w²(|m|^p + |L∇m|^q)  subject to  χ²(m) ≤ N  and  lower ≤ m ≤ upper,
// for the contrast m of each cell, its depth weight w, the smoothing lengths L and N data. Smooth has p = q = 2 (Li and
// Oldenburg 1998, Geophysics 63, 109–119). Blocky has p = q = 1 (Vatankhah and others 2020).
import { MixedNorms, MOST_ITERATIONS, type Norms } from '#engine/priors/mixed-norms';
import { UNIT_ITERATIONS } from '#engine/priors/rock-units';
import { checkStructure, lengthsFor, roughnessFor, STRUCTURE_SETTINGS } from '#engine/priors/structure';
import { unitsOf } from '#engine/problem/problem';
import { listSetting } from '#engine/problem/setting';
import { fittedModels, productsPerSolve, WARM_SOLVE } from './fitted-models';
import type { MethodWith } from './method';

const SETTINGS = {
  norms: listSetting({
    label: 'Norms',
    help: 'The p of the Lp norm on the model, and of that on its gradient, each from 0 (sparse) to 2 (least squares).',
    automatic: '1,1 for blocky and 2,2 for smooth',
    form: 'MODEL,GRADIENT',
    count: [2, 2],
    min: 0,
    max: 2,
  }),
};

/** An orientation's factors have a root mean square of about 1/0.6, so it redirects the smoothing without adding any. */
const ORIENTED_LENGTH = 0.6;

function normMethod(
  label: string,
  help: string,
  defaults: { norms: Norms; depthExponent: number },
): MethodWith<typeof SETTINGS> {
  const iterations = defaults.norms[0] < 2 ? 20 : 6;
  return {
    label,
    help,
    settings: SETTINGS,
    takes: [...STRUCTURE_SETTINGS, 'depthExponent'],

    resolve(settings, problem) {
      checkStructure(settings, problem);
      return {
        norms: settings.norms ?? defaults.norms,
        lengths: lengthsFor(settings, problem.domain.mesh, settings.orientation ? ORIENTED_LENGTH : 1),
        weighting: settings.weighting ?? 'depth',
        depthExponent: settings.depthExponent ?? defaults.depthExponent,
        maxIterations: settings.maxIterations ?? MOST_ITERATIONS + (unitsOf(problem) ? UNIT_ITERATIONS : 0),
      };
    },

    workload: (_, problem) => ({
      products: Math.min(8000, WARM_SOLVE * iterations * productsPerSolve(problem)),
      bytes: 150 * problem.domain.count + 500 * problem.observed.length,
      seconds: 0.05 + 1.5e-7 * iterations * problem.domain.count,
    }),

    iterate: (context) =>
      fittedModels(context, ({ weights }) => {
        const { problem, settings } = context;
        const norms = settings.norms as Norms;
        // A boundary that adds no roughness attracts mass. With q < 2, the ground would draw whole bodies up to it.
        const zeroBeyond = norms[1] < 2 ? 'rock' : 'mesh';
        return new MixedNorms(weights, roughnessFor(problem, settings, settings.lengths!, zeroBeyond), norms);
      }),
  };
}

export const blocky = normMethod(
  'Sharp contacts',
  'Blocky minimizes the L1 norm of the model plus its total variation. It assumes uniform units with sharp contacts, and does best when the bounds are their true contrasts.',
  { norms: [1, 1], depthExponent: 0.5 },
);

export const smooth = normMethod(
  'Smooth',
  'Smooth minimizes the L2 norms of the model and its gradient (Li and Oldenburg). It assumes gradual changes, so it blurs contacts and understates contrasts.',
  { norms: [2, 2], depthExponent: 0.8 },
);
