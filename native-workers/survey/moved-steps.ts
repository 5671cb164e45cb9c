// When an import is corrected and its stations move, the polygons, limits and positions in its steps move with them.
import { isBlank } from '#engine/base/typed-values';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf } from '#engine/geometry/points';
import type { StationPosition, Step } from './step';

export type Move = (point: PlanPoint) => PlanPoint;

export interface StationMove {
  readonly move: Move;
  /** Where the stations were. */
  readonly from: { readonly x: Float64Array; readonly y: Float64Array };
  /** If the new positions are rounded differently: by how many metres, and a snap to the nearest station. */
  readonly rounding?: { readonly slack: number; readonly settle: Move };
}

/** In metres: how far a moved side may depart from its true curve, and how near a limit a station counts as on it. */
const MAX_DEVIATION = 0.01;
const MARGIN = 0.05;
/** In metres. An area no wider than this stands for one station. */
const ONE_STATION = 1;
const MAX_HALVINGS = 8;

export const distance = (a: PlanPoint, b: PlanPoint) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const midpoint = (a: PlanPoint, b: PlanPoint): PlanPoint => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

/** A projection bends straight sides, so they gain corners. */
export function movedPolygon(corners: readonly PlanPoint[], move: Move): PlanPoint[] {
  const side = (a: PlanPoint, b: PlanPoint, halvings: number): PlanPoint[] => {
    const middle = midpoint(a, b);
    const isBent = halvings < MAX_HALVINGS && distance(move(middle), midpoint(move(a), move(b))) > MAX_DEVIATION;
    return isBent ? [...side(a, middle, halvings + 1), ...side(middle, b, halvings + 1)] : [move(a)];
  };
  return corners.flatMap((corner, i) => side(corner, corners[(i + 1) % corners.length], 0));
}

function movedArea(corners: readonly PlanPoint[], { move, rounding }: StationMove): PlanPoint[] {
  const moved = movedPolygon(corners, move);
  if (!rounding || moved.some((corner) => distance(corner, moved[0]) > ONE_STATION)) return moved;
  const centre = midpoint(moved[0], moved[moved.length >> 1]);
  const [east, north] = rounding.settle(centre);
  return moved.map(([x, y]) => [x - centre[0] + east, y - centre[1] + north]);
}

/** A crop's limits as an area, since they no longer run east and north. Nothing, if it has none or they stay. */
function limitsAsArea(step: Step, { move, from, rounding }: StationMove): PlanPoint[] | undefined {
  const given = [step.west, step.east, step.south, step.north];
  if (given.every(isBlank)) return undefined;
  const ends = [...rangeOf(from.x), ...rangeOf(from.y)];
  const span = Math.max(ends[1] - ends[0], ends[3] - ends[2]);
  const scale = distance(move([ends[0], ends[2]]), move([ends[0] + span, ends[2]])) / span;
  // A side with no limit, or with one far out, closes a little beyond the stations.
  const [west, east, south, north] = given.map((limit, side) => {
    const outward = side % 2 ? 1 : -1;
    const beyond = isBlank(limit) ? Infinity : outward * (Number(String(limit).replace('−', '-')) - ends[side]);
    return ends[side] + outward * Math.min(beyond + (MARGIN + (rounding?.slack ?? 0)) / scale, span / 4);
  });
  const corners: PlanPoint[] = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
  ];
  const isMoved = corners.some((corner) => distance(corner, move(corner)) > MAX_DEVIATION);
  return west < east && south < north && isMoved ? movedPolygon(corners, move) : undefined;
}

const isPolygon = (value: unknown): value is PlanPoint[] =>
  Array.isArray(value) && value.length >= 3 && value.every(Array.isArray);

/** The table of the step that places a meter's readings, if one does. */
export function positionsIn(steps: readonly Step[] = []): readonly StationPosition[] | undefined {
  const table = steps.findLast(({ type, off }) => type === 'positions' && !off)?.stations;
  return Array.isArray(table) && table.length > 0 ? table : undefined;
}

export function movedSteps(steps: readonly Step[], change: StationMove): Step[] {
  const table = positionsIn(steps);
  return steps.flatMap((given): Step[] => {
    if (table && given.stations === table) {
      const stations = table.map((station) => {
        const [x, y] = change.move([station.x, station.y]);
        return { ...station, x, y };
      });
      return [{ ...given, stations }];
    }
    const step = isPolygon(given.polygon) ? { ...given, polygon: movedArea(given.polygon, change) } : given;
    const polygon = step.type === 'crop' && limitsAsArea(step, change);
    if (!polygon) return [step];
    const { west, east, south, north, ...unlimited } = step as Step;
    return [{ ...unlimited, polygon }, ...(isPolygon(step.polygon) ? [unlimited as Step] : [])];
  });
}
