import { Neighbours } from '#engine/geometry/neighbours';
import { addScaled, dot, norm } from '#engine/numerics/linalg/vectors';
import { requireElevations, requirePositions } from '../requirements';
import type { SurveyData } from '../survey-data';
import { SLAB_ATTRACTION } from './constants';

const DENSITIES = Array.from({ length: 33 }, (_, i) => (160 + 5 * i) / 100);
const NEIGHBOURS = 4;
/** More stations than this add time but no certainty. */
const MAX_STATIONS = 50_000;
const MIN_STATIONS = 5;
/** In metres between neighbours: with less, errors in elevation pass for relief. */
const MIN_RELIEF = 0.1;
/** The standard error in g/cm³ above which the relief is too little for the noise. */
const MAX_UNCERTAINTY = 0.3;

function projectOut(from: Float64Array, direction: Float64Array): void {
  const square = dot(direction, direction);
  if (square > 1e-6) addScaled(from, -dot(from, direction) / square, direction);
}

/**
 * Nettleton's (1939) method, on free-air values: how the Bouguer anomaly correlates with elevation at each density.
 * It is positive where the density is too low. Both are differences between neighbours, less what a uniform
 * gradient explains, so that a regional field over sloping country does not pass for rock.
 */
export function densityCurve(data: SurveyData): { densities: number[]; correlations: number[]; best: number | null } {
  requirePositions(data);
  const { x, y, values } = data;
  const neighbours = new Neighbours(x, y);
  const stride = Math.ceil(x.length / MAX_STATIONS);
  const pairs: [number, number][] = [];
  for (let i = 0; i < x.length; i += stride) {
    for (const j of neighbours.nearest(x[i], y[i], NEIGHBOURS, i)) pairs.push([i, j]);
  }
  const [east, north, rise, change] = [x, y, requireElevations(data), values].map((column) =>
    Float64Array.from(pairs, ([i, j]) => column[j] - column[i]),
  );
  for (const column of [north, rise, change]) projectOut(column, east);
  for (const column of [rise, change]) projectOut(column, north);

  const anomalyAt = (density: number) => change.map((value, i) => value - SLAB_ATTRACTION * density * rise[i]);
  const hasRelief = norm(rise) > MIN_RELIEF * Math.sqrt(pairs.length);
  const correlations = DENSITIES.map((density) => {
    const anomaly = anomalyAt(density);
    return hasRelief && norm(anomaly) > 1e-9 ? dot(anomaly, rise) / (norm(anomaly) * norm(rise)) : 0;
  });
  const zero = dot(change, rise) / (SLAB_ATTRACTION * dot(rise, rise));
  const uncertainty = norm(anomalyAt(zero)) / (SLAB_ATTRACTION * norm(rise) * Math.sqrt(x.length / stride));
  const isReliable = hasRelief && x.length >= MIN_STATIONS && uncertainty <= MAX_UNCERTAINTY;
  const inRange = zero >= DENSITIES[0] && zero <= DENSITIES[DENSITIES.length - 1];
  return { densities: [...DENSITIES], correlations, best: isReliable && inRange ? zero : null };
}
