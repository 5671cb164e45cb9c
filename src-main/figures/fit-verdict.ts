// Whether a run is any good, in plain words.
import Delaunator from 'delaunator';
import type { Mesh } from '../../native-workers/geometry/mesh';
import type { Settings } from '../api/records';
import { numberText } from './number-text';

export interface Finding {
  readonly topic: 'fit' | 'residuals' | 'bounds' | 'edges';
  readonly isGood: boolean;
  readonly text: string;
}

export type FitColumns = Readonly<Record<'x' | 'y' | 'observed' | 'predicted' | 'sd', Float64Array>>;

/** A correlation under this is too weak to hide a body, however significant. */
const WEAK_CORRELATION = 0.15;
/** Cells over this share of the peak belong to bodies. */
const BODY_SHARE = 0.4;
const MOST_AT_BOUND = 0.5;

export const normalizedResiduals = ({ observed, predicted, sd }: Omit<FitColumns, 'x' | 'y'>) =>
  observed.map((value, i) => (value - predicted[i]) / sd[i]);

/** Moran's I between neighbouring stations, and its standard error if the residuals are noise. */
export function neighbourCorrelation(x: Float64Array, y: Float64Array, residuals: Float64Array) {
  const { triangles, halfedges } = new Delaunator(
    new Float64Array(2 * x.length).map((_, i) => (i & 1 ? y[i >> 1] - y[0] : x[i >> 1] - x[0])),
  );
  let [sum, pairs] = [0, 0];
  const pair = (a: number, b: number) => ((sum += residuals[a] * residuals[b]), pairs++);
  triangles.forEach(
    (point, edge) => edge > halfedges[edge] && pair(point, triangles[edge % 3 === 2 ? edge - 2 : edge + 1]),
  );
  // Stations on one line make no triangles.
  for (let i = 1; triangles.length === 0 && i < x.length; i++) pair(i - 1, i);
  const variance = residuals.reduce((total, value) => total + value ** 2, 0) / x.length;
  return { correlation: sum / pairs / variance || 0, error: 1 / Math.sqrt(pairs) };
}

function residualFinding(columns: FitColumns): Finding {
  const { correlation, error } = neighbourCorrelation(columns.x, columns.y, normalizedResiduals(columns));
  const isGood = correlation < Math.max(WEAK_CORRELATION, 3 * error);
  const text = isGood
    ? 'The residuals look like noise'
    : 'The residuals have a pattern, so the model leaves some signal unexplained';
  return { topic: 'residuals', isGood, text: `${text} (neighbours correlate by ${correlation.toFixed(2)}).` };
}

function modelFindings({ dx, dy, dz }: Mesh, values: Float32Array, bounds: Settings['bounds']): Finding[] {
  const peak = values.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);
  // A bound of zero only says which sign the bodies have.
  const limits = [...(bounds ?? [])].filter((limit): limit is number => Boolean(limit));
  const touched = new Set<string>();
  let [rock, inBodies, atBound] = [0, 0, 0];
  for (let cell = 0; cell < values.length; cell++) {
    if (!Number.isNaN(values[cell])) rock++;
    if (!(Math.abs(values[cell]) > BODY_SHARE * peak)) continue;
    inBodies++;
    if (limits.some((limit) => Math.abs(values[cell] / limit - 1) < 1e-3)) atBound++;
    const column = Math.floor(cell / dz.length);
    const [i, j] = [column % dx.length, Math.floor(column / dx.length)];
    if (i === 0 || i === dx.length - 1 || j === 0 || j === dy.length - 1) touched.add('side');
    if (cell % dz.length === dz.length - 1) touched.add('base');
  }
  const percent = (share: number) => (share < 0.001 ? 'under 0.1%' : `${numberText(100 * share, 2)}%`);
  const isPressed = atBound > MOST_AT_BOUND * inBodies;
  const pressed = `At a bound are ${percent(atBound / inBodies)} of the bodies' cells, or ${percent(atBound / rock)} of all.`;
  return [
    {
      topic: 'bounds',
      isGood: limits.length > 0 && !isPressed,
      text:
        limits.length === 0
          ? 'No bound limits the contrast, so size and density trade off freely.'
          : atBound === 0
            ? 'No cell of a body is at a bound.'
            : `${pressed}${isPressed ? ' The bound sets their size, so check it.' : ''}`,
    },
    {
      topic: 'edges',
      isGood: touched.size === 0,
      text:
        touched.size === 0
          ? 'No body touches the edge of the mesh.'
          : `A body touches the ${[...touched].join(' and ')} of the mesh. It may lie outside it, or be a regional field.`,
    },
  ];
}

export function verdictOn(
  columns: FitColumns,
  model: { mesh: Mesh; values: Float32Array },
  bounds: Settings['bounds'],
  fit: { chiSquared: number; target: number },
): Finding[] {
  const isGood = fit.chiSquared <= fit.target;
  const text = `${isGood ? 'The data are fitted' : 'The data are not fitted'}: χ² is ${numberText(fit.chiSquared / fit.target, 2)} × its target.${isGood ? ' Other models fit them too.' : ''}`;
  return [{ topic: 'fit', isGood, text }, residualFinding(columns), ...modelFindings(model.mesh, model.values, bounds)];
}
