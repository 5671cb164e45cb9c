// Reduction to the pole by equivalent sources (Silva 1986). The usual filter divides by a factor that falls to zero
// at the magnetic equator. Sources that are damped to the noise divide by nothing, and take stations at any heights.
// Keeping them positive brings back much of what a low field hides (Li, Nabighian and Oldenburg 2014).
import type { FieldKernel } from '#engine/forward/fields/field-kernel';
import { BoundedLeastNorm, UNBOUNDED } from '#engine/numerics/linalg/bounded-least-norm';
import type { Operator } from '#engine/numerics/linalg/operator';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { scaleRows } from '#engine/numerics/linalg/weighted';
import type { Pool } from '#engine/numerics/simd/pool';
import { fitWarnings, layOutSources } from '../field/equivalent-sources';
import { withSensitivity } from '../field/with-sensitivity';
import { regionalField } from '../regional';
import type { SurveyData } from '../survey-data';

const ACCURACY = 1e-3;
const SOLVE = { tolerance: 0.1, landing: 0.02, maxSteps: 150 };
/** Where the noise is out of reach, the aim is this far above the best fit that was met. */
const RETREAT = 1.2;
const MOST_RETREATS = 3;

/** The least sources, weighted by `scales`, whose misfit is that of the noise. Positive ones are tried first. */
function solve(pool: Pool, operator: Operator, data: Float64Array, scales: Float64Array) {
  const arena = pool.arena();
  try {
    const solver = new BoundedLeastNorm(arena, operator, data);
    const greatest = peakOf(scales);
    solver.variance.set(scales.map((scale) => (scale / greatest) ** 2));
    solver.upper.fill(UNBOUNDED);
    let radius = Math.sqrt(data.length);
    for (let attempt = 0; ; attempt++) {
      const isPositive = attempt % 2 === 0;
      solver.lower.fill(isPositive ? 0 : -UNBOUNDED);
      solver.dual.fill(0);
      const { stop, misfits, leastMisfits } = solver.solve({ radius, ...SOLVE });
      if (stop === 'solved' || misfits[0] <= 1.1 * radius || attempt > 2 * MOST_RETREATS)
        return { model: Float64Array.from(solver.model), isPositive, misfit: misfits[0] / Math.sqrt(data.length) };
      if (!isPositive) radius = RETREAT * Math.max(radius, leastMisfits[0]);
    }
  } finally {
    arena.release();
  }
}

/** What the sources of `data`, which is measured by one kernel, give at its stations by another. */
export function refitted(pool: Pool, data: SurveyData, measured: FieldKernel, wanted: FieldKernel) {
  const { domain, scales, readings, plane, note, warnings } = layOutSources(pool, data);
  const { values, deviations } = readings;
  const observed = values.map((value, i) => value + plane.at(readings.x[i], readings.y[i]));
  // A magnetic anomaly's flanks tilt a plane through the rim, so a level is solved for with the sources.
  const regional = [{ kind: 'level', rows: Array.from(values.keys()) }] as const;
  const background = regionalField({ stations: readings, observed, deviations, regional });
  const weights = deviations.map((deviation) => 1 / deviation);
  const fitted = new Float64Array(values.length);
  const needs = { products: SOLVE.maxSteps, errorLimit: ACCURACY, kernel: measured };
  const { model, isPositive, misfit } = withSensitivity(pool, domain, readings, needs, (operator) => {
    const weighted = background.projected(observed.map((value, i) => value * weights[i]));
    const solution = solve(pool, background.hiddenFrom(scaleRows(operator, weights)), weighted, scales);
    operator.apply(solution.model, fitted);
    return solution;
  });

  const level = background.addedTo(fitted)[0] - fitted[0];
  const field = new Float64Array(data.values.length);
  withSensitivity(pool, domain, data, { products: 1, errorLimit: ACCURACY, kernel: wanted }, (operator) =>
    operator.apply(model, field),
  );
  return {
    values: field.map((value) => value + level),
    isPositive,
    note,
    warnings: [...fitWarnings(misfit), ...warnings],
  };
}
