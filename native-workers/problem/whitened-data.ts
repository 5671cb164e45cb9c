import type { CellVector, Operator } from '#engine/numerics/linalg/operator';
import { scaleRows } from '#engine/numerics/linalg/operator-algebra';
import { regionalField, type RegionalProblem } from '#engine/survey/regional';

/**
 * Whitens the operator and the data (divides each row by its standard deviation), and projects out any regional field.
 */
export function whitenData(sensitivity: Operator, readings: RegionalProblem) {
  const { observed, deviations } = readings;
  const regional = regionalField(readings);
  const field = new Float64Array(observed.length);
  const scales = deviations.map((sd) => 1 / sd);
  return {
    regional,
    operator: regional.projectedOperator(scaleRows(sensitivity, scales)),
    data: regional.residualOf(),
    /** Of the last model given to `residualOf`. */
    field,
    residualOf(model: CellVector): Float64Array {
      sensitivity.apply(model, field);
      return regional.residualOf(field);
    },
  };
}
