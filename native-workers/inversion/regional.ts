// A level or plane is solved for by projecting it out of the weighted data and operator: for any model, its best
// coefficients are then implied, and no method needs to know of it.
import type { Operator } from '../linalg/operator';
import { addScaled, dot, norm, scale } from '../linalg/vectors';
import type { Readings } from './readings';
import type { Settings } from './settings';

function weightedBasis({ stations: { x, y }, deviations }: Readings, kind: Settings['regional']): Float64Array[] {
  const terms = [(): number => 1, (i: number) => x[i] - x[0], (i: number) => y[i] - y[0]];
  const basis: Float64Array[] = [];
  for (const term of terms.slice(0, kind === 'plane' ? 3 : kind === 'level' ? 1 : 0)) {
    const column = deviations.map((sd, i) => term(i) / sd);
    const length = norm(column);
    for (const earlier of basis) addScaled(column, -dot(earlier, column), earlier);
    // Stations on one line fix no slope across it.
    if (norm(column) <= 1e-8 * length) continue;
    scale(column, 1 / norm(column));
    basis.push(column);
  }
  return basis;
}

export function regionalField(readings: Readings, kind: Settings['regional']) {
  const basis = weightedBasis(readings, kind);
  /** In place. */
  const projected = (weighted: Float64Array) => {
    for (const column of basis) addScaled(weighted, -dot(column, weighted), column);
    return weighted;
  };
  return {
    projected,

    hiddenFrom(operator: Operator): Operator {
      if (basis.length === 0) return operator;
      const copy = new Float64Array(operator.rows);
      return {
        rows: operator.rows,
        columns: operator.columns,
        apply: (x, out) => void (operator.apply(x, out), projected(out)),
        applyTranspose: (y, out) => operator.applyTranspose((copy.set(y), projected(copy)), out),
      };
    },

    /** The model's field plus the regional that best fits what it leaves. */
    addedTo(field: Float64Array): { predicted: Float64Array; notes: string[] } {
      if (basis.length === 0) return { predicted: field, notes: [] };
      const { observed, deviations } = readings;
      const left = projected(observed.map((value, i) => (value - field[i]) / deviations[i]));
      const predicted = observed.map((value, i) => value - left[i] * deviations[i]);
      const sorted = predicted.map((value, i) => value - field[i]).sort();
      const [low, high] = [sorted[0], sorted[sorted.length - 1]].map((value) => Number(value.toPrecision(4)));
      return {
        predicted,
        notes: [`The prediction includes a regional ${kind} of ${kind === 'level' ? low : `${low} to ${high}`} mGal.`],
      };
    },
  };
}
