import { expect, it } from 'vitest';
import { Memo } from '#engine/base/memo';
import { variancesOfWeights } from '#engine/forward/depth-weight';
import { OperatorCache } from '#engine/forward/operators/cache';
import { box } from '#engine/geometry/solids';
import { dataPreconditioner } from '#engine/methods/data-preconditioner';
import { radiiFor, ROUGH } from '#engine/methods/target-misfit';
import { BoundedLeastNorm } from '#engine/numerics/linalg/bounded-least-norm';
import { cellWeights } from '#engine/priors/weighting';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { relativeError, synthesize } from '#engine/simulation/synthetic/recipe';
import { plan, pool } from '#test/engine';
import { fittingOf } from './fitting';
import { invert, sensitivitiesOf } from './invert';
import { planRun } from './plan';
import { grouped, readSettings } from './settings';

const noise = { ofReading: 0.01, ofPeak: 0.005 };
const bodies = [box([300, 600], [250, 500], [-250, -80], 0.8)];

it('a run that follows others gives the model and notes that it gives alone, whatever was changed', () => {
  const inputs = synthesize(pool, { mesh: cubicMesh(20, 16, 8, 50), bodies, noise });
  const [survey] = inputs.surveys;
  const changed = (changes) => ({ ...inputs, surveys: [{ ...survey, ...changes }] });
  const inverted = (cache, given, settings) => {
    const machine = { cores: 1, memoryBytes: 2 ** 32 };
    const { density, outcome } = invert(cache, planRun(given, grouped(readSettings(settings)), machine, cache.memo));
    return { density, notes: outcome.notes, warnings: outcome.warnings };
  };
  const warm = new OperatorCache(pool);
  for (const [given, settings] of [
    [inputs, { bounds: [0, 1] }],
    [inputs, { bounds: [0, 0.8] }],
    [inputs, { bounds: [-1, 0.8] }],
    [inputs, { regional: 'plane' }],
    [changed({ values: survey.values.map((value) => 0.3 - value) }), {}],
    [changed({ deviations: null }), {}],
    [changed({ deviations: null }), { error: '3%+0.01' }],
    [{ ...inputs, mesh: undefined }, { cellSize: 80 }],
    [{ ...inputs, mesh: undefined }, { cellSize: 70 }],
  ]) {
    const cold = new OperatorCache(pool);
    expect(inverted(warm, given, settings)).toEqual(inverted(cold, given, settings));
    cold.clear();
  }
});

it('a step is repeated only when its inputs differ in value', () => {
  const memo = new Memo();
  let count = 0;
  const counts = [
    [1, NaN],
    [1, NaN],
    [1, NaN, 0],
    [2, NaN, 0],
  ].map((values) => memo.get('step', { values: Float64Array.from(values) }, () => ++count));
  expect(counts).toEqual([1, 1, 2, 3]);
});

it('the preconditioner more than halves the steps to the same minimum-norm model', () => {
  const wide = [...bodies, box([2000, 2900], [1500, 2600], [-400, -100], 0.5)];
  const planned = plan(synthesize(pool, { mesh: cubicMesh(90, 90, 15, 50), bodies: wide, noise }));
  const [sensitivity] = sensitivitiesOf(new OperatorCache(pool), planned, planned.operators[0]).sensitivities;
  const { problem, operator, data, counts } = fittingOf(pool, sensitivity, planned.parts[0]).context;
  const [plain, helped] = [false, true].map((isHelped) =>
    pool.withArena((arena) => {
      const solver = new BoundedLeastNorm(arena, operator, data);
      solver.variance.set(variancesOfWeights(cellWeights(problem, 'depth', 0.8)));
      if (isHelped) solver.preconditioner = dataPreconditioner(problem, solver.variance);
      const { steps } = solver.solve({ ...ROUGH, tolerance: 0.02, radius: radiiFor(counts) });
      return { steps, model: solver.model.slice() };
    }),
  );
  expect(helped.steps).toBeLessThan(plain.steps / 2);
  expect(relativeError(helped.model, plain.model)).toBeLessThan(0.02);
});
