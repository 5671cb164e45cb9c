// Each survey's level or plane is solved for by projecting it out of the weighted data and operator: for any model, its best
// coefficients are then implied, and no method needs to know of it.
import { rangeOf } from '../geometry/points';
import type { Operator } from '../linalg/operator';
import { addScaled, dot, norm, scale } from '../linalg/vectors';
import { within } from '../operators/stack';
import { COMPONENTS } from '../physics/quantities';
import type { Channel } from './channels';
import type { Problem } from './problem';
import type { Settings } from './settings';

export type Surveyed = Pick<Problem, 'stations' | 'observed' | 'deviations' | 'channels'>;

function weightedBasis(readings: Surveyed, channel: Channel, kind: Settings['regional']): Float64Array[] {
  const [x, y, deviations] = [readings.stations.x, readings.stations.y, readings.deviations].map((all) =>
    within(all, channel),
  );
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

export function regionalField(readings: Surveyed, kind: Settings['regional']) {
  const { channels } = readings;
  const basis = channels.flatMap((rows) => weightedBasis(readings, rows, kind).map((column) => ({ rows, column })));
  /** In place. */
  const projected = (weighted: Float64Array) => {
    for (const { rows, column } of basis)
      addScaled(within(weighted, rows), -dot(column, within(weighted, rows)), column);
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
      const regional = predicted.map((value, i) => value - field[i]);
      const notes = channels.map((channel) => {
        const [low, high] = rangeOf(within(regional, channel)).map((value) => Number(value.toPrecision(4)));
        const whose = channels.length > 1 ? ` for ${channel.name}` : '';
        return `The prediction${whose} includes a regional ${kind} of ${kind === 'level' ? low : `${low} to ${high}`} ${COMPONENTS[channel.component].unit}.`;
      });
      return { predicted, notes };
    },
  };
}
