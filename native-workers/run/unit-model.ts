// The geological model of a run with rock units.
import { toWholeMesh } from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import type { Pool } from '#engine/numerics/simd/pool';
import { blurByDepth } from '#engine/priors/blur';
import { UnitMixture } from '#engine/priors/unit-mixture';
import { unitsOf, type Problem } from '#engine/problem/problem';
import type { RockUnit } from '#engine/problem/unit-settings';
import { loggedCells } from '#engine/problem/unit-table';

/** The arrays are of the whole mesh, with NaN for air. */
export interface UnitModel {
  readonly table: readonly RockUnit[];
  /** Each cell's most probable unit, as its row in the table, counted from 1. */
  readonly numbers: Float32Array;
  /** That unit's probability, which allows for how far its contacts may be misplaced. */
  readonly probabilities: Float32Array;
}

/** A contact is misplaced by about this share of its depth. On random bodies, the probabilities then hold as stated. */
const MISPLACEMENT = 0.17;

/** `models` has the rock cells of each problem. */
export function unitModelOf(
  pool: Pool,
  problems: readonly Problem[],
  models: readonly Float32Array[],
): UnitModel | undefined {
  const guided = problems.flatMap((problem, i) =>
    unitsOf(problem) ? [{ ...unitsOf(problem)!, model: models[i] }] : [],
  );
  if (guided.length === 0) return undefined;
  const [{ domain, units }] = problems;
  const logged = loggedCells(units!, domain);
  const mixture = new UnitMixture(pool, domain, guided, logged);
  const [numbers, probabilities] = [0, 1].map(() => new Float32Array(domain.count));
  for (let cell = 0; cell < domain.count; cell++) {
    const each = mixture.at(cell);
    const likeliest = each.reduce((best, probability, unit) => (probability > each[best] ? unit : best), 0);
    numbers[cell] = 1 + (logged.get(cell) ?? likeliest);
    probabilities[cell] = logged.has(cell) ? 1 : each[likeliest];
  }
  // The likeliest of n units has at least 1/n.
  const least = 1 / units!.rows.length;
  const sure = probabilities.slice();
  const blur = blurByDepth(pool, domain, MISPLACEMENT, guided[0].model);
  for (const number of new Set(numbers)) {
    const nearby = blur(sure.map((probability, cell) => (numbers[cell] === number ? probability : 0)));
    nearby.forEach(
      (share, cell) =>
        numbers[cell] === number && !logged.has(cell) && (probabilities[cell] = Math.min(1, Math.max(least, share))),
    );
  }
  const onMesh = (rock: Float32Array) => toWholeMesh(domain, rock, new Float32Array(cellCount(domain.mesh)));
  return { table: units!.rows, numbers: onMesh(numbers), probabilities: onMesh(probabilities) };
}
