import { expect, it } from 'vitest';
import { medianOf } from '#engine/base/statistics';
import { dense } from '#engine/forward/operators/dense';
import { layoutsOf } from '#engine/forward/operators/stack';
import { relativeVolumes } from '#engine/geometry/domain';
import { box } from '#engine/geometry/solids';
import { cubicMesh, paddedMesh } from '#engine/simulation/synthetic/meshes';
import { synthesize } from '#engine/simulation/synthetic/recipe';
import { plan, pool } from '#test/engine';
import { cellWeights, WEIGHTINGS } from './weighting';

const recipe = { bodies: [box([100, 200], [100, 200], [-250, -150], 1)], noise: { ofReading: 0, ofPeak: 0.01 } };

it.each(Object.keys(WEIGHTINGS))('%s weighting falls as the range from a wide airborne survey', (weighting) => {
  const inputs = synthesize(pool, { ...recipe, mesh: cubicMesh(61, 61, 6, 20), ground: () => 0 });
  const [survey] = inputs.surveys;
  const stations = { ...survey.stations, z: survey.stations.z.map(() => 40) };
  const weights = cellWeights(plan({ ...inputs, surveys: [{ ...survey, stations }] }).problem, weighting, 1);
  const top = (30 * 61 + 30) * 6;
  expect(weights[top] / weights[top + 5] / (150 / 50)).toBeCloseTo(1, 1);
});

it.each([1, 60])('sensitivity weighting follows the norms of exact columns, %d m over terrain', (height) => {
  const { problem } = plan(
    synthesize(pool, {
      ...recipe,
      mesh: paddedMesh([0, 0, 0], 12, 10),
      ground: (x, y) => -50 + 40 * Math.sin(x / 120) * Math.cos(y / 150),
      scatter: { count: 150, height },
      noise: { ofReading: 0.05, ofPeak: 0.01 },
    }),
  );
  const operator = dense.build(pool, layoutsOf(problem)[0], 0);
  const [squares, row] = [0, 0].map(() => new Float64Array(operator.columns));
  problem.deviations.forEach((sd, station) => {
    operator.applyTranspose(
      problem.deviations.map((_, i) => (i === station ? 1 / sd : 0)),
      row,
    );
    row.forEach((value, cell) => (squares[cell] += value ** 2));
  });
  operator.release();
  const volumes = relativeVolumes(problem.domain);
  const ranges = WEIGHTINGS.sensitivity.ranges(problem);
  const ratios = ranges.map((range, cell) => (range * Math.sqrt(squares[cell])) / volumes[cell]);
  const typical = medianOf(ratios);
  expect(ratios.filter((ratio) => Math.abs(ratio / typical - 1) < 0.25).length / ratios.length).toBeGreaterThan(0.9);
});
