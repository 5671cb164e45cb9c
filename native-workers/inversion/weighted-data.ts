import type { CellVector, Operator } from '../linalg/operator';
import { scaleRows } from '../operators/weighted';
import { regionalField, type Surveyed } from './regional';
import type { Settings } from './settings';

/** The operator and the data in units of the standard deviations, with any regional field projected out of both. */
export function weighData(sensitivity: Operator, readings: Surveyed, kind: Settings['regional']) {
  const { observed, deviations } = readings;
  const regional = regionalField(readings, kind);
  const field = new Float64Array(observed.length);
  const scales = deviations.map((sd) => 1 / sd);
  return {
    regional,
    operator: regional.hiddenFrom(scaleRows(sensitivity, scales)),
    data: regional.projected(observed.map((value, i) => value / deviations[i])),
    /** Of the last model given to `residualOf`. */
    field,
    residualOf(model: CellVector): Float64Array {
      sensitivity.apply(model, field);
      return regional.projected(observed.map((value, i) => (value - field[i]) / deviations[i]));
    },
  };
}
