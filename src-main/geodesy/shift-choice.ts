// Chooses among the shifts between two datums as PROJ does when it has no grids: the most accurate that covers the place.
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Datum, Shift } from './datums';

export interface ShiftStep {
  readonly shift: Shift;
  readonly isReversed: boolean;
}

export interface ShiftChoice {
  readonly steps: readonly ShiftStep[];
  /** In metres, the sum of the steps'. */
  readonly accuracy: number;
  /** In degrees, by which the place lies outside the steps' areas of use. */
  readonly outside: number;
}

const MAX_STEPS = 4;

const eastward = (from: number, to: number) => (((to - from) % 360) + 360) % 360;
const widthOf = ([west, , east]: Shift['area']) => (east >= west ? east - west : east - west + 360);

function distanceFrom(area: Shift['area'], [longitude, latitude]: PlanPoint): number {
  const [west, south, east, north] = area;
  const isWithin = eastward(west, longitude) <= widthOf(area);
  const across = isWithin ? 0 : Math.min(eastward(longitude, west), eastward(east, longitude));
  return Math.hypot(across * Math.cos((latitude * Math.PI) / 180), Math.max(0, south - latitude, latitude - north));
}

const sum = (steps: readonly ShiftStep[], of: (shift: Shift) => number) =>
  steps.reduce((total, { shift }) => total + of(shift), 0);
const extentOf = ({ steps }: ShiftChoice) => sum(steps, ({ area }) => widthOf(area) * (area[3] - area[1]));
const byAccuracy = (a: ShiftChoice, b: ShiftChoice) => a.accuracy - b.accuracy || extentOf(a) - extentOf(b);

/** The most accurate path with the fewest steps, among shifts whose areas are within `maxDistance` degrees of the place. */
function search(from: Datum, to: Datum, place: PlanPoint, maxDistance: number): ShiftChoice | undefined {
  const seen = new Set([from]);
  let paths = new Map<Datum, ShiftChoice>([[from, { steps: [], accuracy: 0, outside: 0 }]]);
  for (let length = 0; length < MAX_STEPS && !paths.has(to); length++) {
    const longer = new Map<Datum, ShiftChoice>();
    for (const [datum, path] of paths) {
      for (const shift of datum.shifts) {
        const isReversed = shift.to === datum;
        const next = isReversed ? shift.from : shift.to;
        const outside = Math.max(path.outside, distanceFrom(shift.area, place));
        if (seen.has(next) || outside > maxDistance) continue;
        const choice = {
          steps: [...path.steps, { shift, isReversed }],
          accuracy: path.accuracy + shift.accuracy,
          outside,
        };
        if (!longer.has(next) || byAccuracy(choice, longer.get(next)!) < 0) longer.set(next, choice);
      }
    }
    for (const datum of (paths = longer).keys()) seen.add(datum);
  }
  return paths.get(to);
}

/** In degrees. A survey may lie just offshore of a datum's area, where the nearest shift is far better than none. */
const SEARCH_DISTANCES = [0, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 360];

/** `place` is a longitude from Greenwich and a latitude. Nothing if no shift joins the datums. */
export function chooseShift(from: Datum, to: Datum, place: PlanPoint): ShiftChoice | undefined {
  for (const maxDistance of SEARCH_DISTANCES) {
    const choice = search(from, to, place, maxDistance);
    if (choice) return choice;
  }
  return undefined;
}
