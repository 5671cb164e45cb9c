// A regional field is solved for by variable projection: it is projected out of the weighted data and operator, so that
// for any model its best coefficients are implied, and no method needs to know of it. If it is wholly free, it trades
// off against a diffuse background in the model, which costs a least-squares norm little. So it has a Gaussian prior
// around a first estimate, and is only partly projected out.
import { pickPoints, type Points } from '#engine/geometry/points';
import { profileBearing } from '#engine/geometry/survey-shape';
import type { Operator } from '#engine/numerics/linalg/operator';
import { addScaled, dot, multiply, norm, scale } from '#engine/numerics/linalg/vectors';

/** Each with the degree of its polynomial in east and north. */
export const REGIONALS = {
  none: { label: 'None', degree: -1 },
  level: { label: 'A level', degree: 0 },
  plane: { label: 'A plane', degree: 1 },
  quadratic: { label: 'A quadratic surface', degree: 2 },
} as const;

export type RegionalKind = keyof typeof REGIONALS;

/** The regional field under some of a problem's readings. No reading is in two. */
export interface RegionalPart {
  readonly kind: RegionalKind;
  readonly rows: readonly number[];
  /** At each of those rows. Without one, the field is wholly free. */
  readonly estimate?: Float64Array;
}

export interface RegionalProblem {
  readonly stations: Points;
  readonly observed: Float64Array;
  readonly deviations: Float64Array;
  readonly regional: readonly RegionalPart[];
}

/**
 * The standard deviation of a first estimate, as a fraction of the anomaly's weighted norm. A larger one corrects a
 * poor estimate better, and lets the regional absorb more of a broad anomaly.
 */
const PRIOR_DEVIATION = 0.01;

/** Makes a vector orthonormal to a basis and adds it, unless the basis already holds it. */
export function extendBasis(basis: Float64Array[], column: Float64Array): void {
  const length = norm(column);
  for (const earlier of basis) addScaled(column, -dot(earlier, column), earlier);
  if (norm(column) <= 1e-7 * length) return;
  scale(column, 1 / norm(column));
  basis.push(column);
}

/** Orthonormal polynomials up to a degree, times any weights. Stations on one line fix no slope across it. */
export function polynomialBasis(stations: Points, degree: number, weights?: Float64Array): Float64Array[] {
  const [x, y] = [stations.x, stations.y].map((axis) => axis.map((value) => value - axis[0]));
  const bearing = degree > 0 ? profileBearing(stations) : undefined;
  const azimuth = ((bearing ?? 0) * Math.PI) / 180;
  const along = x.map((east, i) => east * Math.sin(azimuth) + y[i] * Math.cos(azimuth));
  const basis: Float64Array[] = [];
  for (let order = 0; order <= degree; order++) {
    for (let across = 0; across <= (bearing === undefined ? order : 0); across++) {
      const column = along.map((value, i) => value ** (order - across) * x[i] ** across);
      if (weights) multiply(column, weights, column);
      extendBasis(basis, column);
    }
  }
  return basis;
}

/** The same fields with no first estimates, and so wholly free. */
export const withoutEstimates = (parts: readonly RegionalPart[]) => parts.map(({ kind, rows }) => ({ kind, rows }));

/** The readings less the first estimates of their regional fields. */
export function anomaliesOf({ observed, regional }: Pick<RegionalProblem, 'observed' | 'regional'>): Float64Array {
  const anomalies = observed.slice();
  for (const { rows, estimate } of regional) estimate?.forEach((value, i) => (anomalies[rows[i]] -= value));
  return anomalies;
}

export function regionalField(surveyed: RegionalProblem) {
  const { stations, observed, deviations, regional } = surveyed;
  const anomalies = anomaliesOf(surveyed);
  const basis = regional.flatMap(({ kind, rows, estimate }) => {
    if (kind === 'none') return [];
    const weights = Float64Array.from(rows, (row) => 1 / deviations[row]);
    // A coefficient with a prior of standard deviation s leaves 1/√(1 + s²) of its part of a residual.
    const priorDeviation = estimate
      ? PRIOR_DEVIATION * norm(weights.map((weight, i) => weight * anomalies[rows[i]]))
      : Infinity;
    const freedom = 1 - 1 / Math.hypot(1, priorDeviation);
    const columns = polynomialBasis(pickPoints(stations, rows), REGIONALS[kind].degree, weights);
    return columns.map((column) => ({ rows, column, freedom }));
  });
  /** Projects the regional out of weighted data, in place. */
  const projected = (weighted: Float64Array) => {
    for (const { rows, column, freedom } of basis) {
      let part = 0;
      for (let i = 0; i < rows.length; i++) part += column[i] * weighted[rows[i]];
      for (let i = 0; i < rows.length; i++) weighted[rows[i]] -= freedom * part * column[i];
    }
    return weighted;
  };
  /** What a model's field and the regional leave of the readings, in standard deviations. */
  const residualOf = (field?: Float64Array) =>
    projected(anomalies.map((value, i) => (value - (field?.[i] ?? 0)) / deviations[i]));
  return {
    projected,
    residualOf,

    projectedOperator(operator: Operator): Operator {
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
    withRegional(field: Float64Array): Float64Array {
      if (basis.length === 0) return field;
      const left = residualOf(field);
      return observed.map((value, i) => value - left[i] * deviations[i]);
    },
  };
}
