import type { Equalities } from '#engine/numerics/linalg/equalities';
import { interiorPoint } from '#engine/numerics/linalg/interior-point';
import type { Operator } from '#engine/numerics/linalg/operator';
import { residualOf, sparseOperator } from '#engine/numerics/linalg/operator-algebra';
import { addScaled, peakOf } from '#engine/numerics/linalg/vectors';
import type { Problem } from '#engine/problem/problem';
import { exactCorrection } from './augmented-lagrangian';

/** An update h changes the model by scales·h. */
export interface FreeStep {
  readonly operator: Operator;
  readonly residual: Float64Array;
  readonly alpha: number;
  readonly update: Float64Array;
  readonly model: Float64Array;
  readonly scales: Float64Array;
}

/** On the relative duality gap. The objective is about χ², so this is far below what the data can resolve. */
const TOLERANCE = 1e-5;

function onUpdate({ rows, values }: Equalities, { model, scales }: FreeStep): Equalities {
  return {
    rows: rows.map(({ places, weights }) => ({
      places,
      weights: new Float64Array(places.length).map((_, i) => weights[i] * scales[places[i]]),
    })),
    values: residualOf(sparseOperator(rows, model.length), values, model),
  };
}

/** The best update at the same α that meets the equalities. It ignores the bounds. */
export function correctedUpdate(step: FreeStep, equalities: Equalities): Float64Array {
  const { u } = exactCorrection(step.operator, step.update, onUpdate(equalities, step), { alpha: step.alpha });
  addScaled(u, 1, step.update);
  return u;
}

/** The best update at the same α that keeps the bounds too. */
export function boundedUpdate(step: FreeStep, { bounds, cellBounds }: Problem, equalities?: Equalities): Float64Array {
  const { model, scales } = step;
  return interiorPoint(step.operator, step.residual, {
    alpha: step.alpha,
    lower: model.map((value, cell) => ((cellBounds?.lower[cell] ?? bounds[0]) - value) / scales[cell]),
    upper: model.map((value, cell) => ((cellBounds?.upper[cell] ?? bounds[1]) - value) / scales[cell]),
    typical: peakOf(step.update) || 1,
    equalities: equalities && onUpdate(equalities, step),
    tolerance: TOLERANCE,
  }).x;
}
