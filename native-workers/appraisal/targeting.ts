// Drill targeting. A grid search over targets, dips and azimuths finds the straight hole that intersects a body in the
// most models. Ties go to the highest
//
//   score = sin θ − OFFSET_PENALTY·(offset from the centroid)/radius − SHORT_PENALTY if the hole is cut short,
//
// where θ is the angle between the hole and the body's plane. The penalties are judgements.
import { DEGREE } from '#engine/base/angles';
import { columnFinder, indicesOf, type CellModel, type MapPoint } from '#engine/geometry/cell-model';
import { alongHole, holeTracer, type CellInterval, type StraightHole } from '#engine/geometry/desurvey';
import { cellCount, centresOf, type Mesh } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { rangeOf } from '#engine/geometry/points';
import type { Surface } from '#engine/geometry/surface';
import { bodyMeasurer, type Attitude } from './bodies';

export interface DrillingLimits {
  /** Degrees below the horizontal: the flattest and steepest that the rig can drill. */
  readonly dips: readonly [number, number];
  /** In metres. */
  readonly length: number;
}

export interface Suggestion extends StraightHole {
  /** In how many of the models it hits the body. */
  readonly hits: number;
}

const TARGETS = 40;
const [DIP_STEP, AZIMUTH_STEP] = [10, 20];
/** A hole ends where the body is in fewer than this share of the models that its best cell is. */
const MIN_FREQUENCY = 0.2;
const [OFFSET_PENALTY, SHORT_PENALTY] = [1, 0.5];
/** A hole runs on past the body by this share of its length. */
const OVERRUN = 0.1;
/** A hole that enters and leaves the body within this share of its radius of a planned one tells nothing new. */
const SPACING = 0.5;

export interface Aim extends Pick<Attitude, 'strike' | 'dip'> {
  /** The body's centroid, weighted by contrast cubed, and the radius of a sphere of its volume. */
  readonly centroid: MapPoint;
  readonly radius: number;
}

export function aimAt(model: CellModel, cells: Int32Array): Aim {
  const { mesh, values } = model;
  const { strike, dip, volume, peakContrast } = bodyMeasurer(model, 0)(cells);
  const cubed = new Float32Array(values.length);
  for (const cell of cells) cubed[cell] = (values[cell] / peakContrast) ** 3;
  const centroid = bodyMeasurer({ mesh, values: cubed }, 0)(cells).centre;
  return { strike, dip, centroid, radius: Math.cbrt((3 * volume) / (4 * Math.PI)) };
}

type Direction = Pick<StraightHole, 'dip' | 'azimuth'>;

/** At right angles to the body's plane, from its hanging wall. With no plane, straight down. */
const perpendicularTo = (aim?: Aim): Direction =>
  !aim || aim.strike === null
    ? { dip: -90, azimuth: 0 }
    : { dip: aim.dip! - 90, azimuth: Math.round(aim.strike + 270) % 360 };

/** The sine of the angle between hole `a` and the plane perpendicular to `b`. */
function intersectionSine(a: Direction, b: Direction): number {
  const [up, out] = [Math.sin, Math.cos].map((of) => of(a.dip * DEGREE) * of(b.dip * DEGREE));
  return Math.abs(up + out * Math.cos((a.azimuth - b.azimuth) * DEGREE));
}

function directionsWithin([flattest, steepest]: DrillingLimits['dips'], { azimuth: first }: Direction): Direction[] {
  const steps = Math.ceil((steepest - flattest) / DIP_STEP);
  return Array.from({ length: steps + 1 }, (_, i) => Math.round(steepest - ((steepest - flattest) * i) / (steps || 1)))
    .map((dip) => Math.min(steepest, Math.max(flattest, dip)))
    .flatMap((dip) =>
      dip === 90
        ? [{ dip: -dip, azimuth: 0 }]
        : Array.from({ length: 360 / AZIMUTH_STEP }, (_, i) => ({
            dip: -dip,
            azimuth: (first + i * AZIMUTH_STEP) % 360,
          })),
    );
}

function distanceFromHole(hole: StraightHole, point: MapPoint): number {
  const [{ collar, length }, placeAt] = [hole, alongHole(hole)];
  const along = placeAt(1).reduce((sum, at, axis) => sum + (at - collar[axis]) * (point[axis] - collar[axis]), 0);
  return Math.hypot(...placeAt(Math.min(length, Math.max(0, along))).map((at, axis) => at - point[axis]));
}

/** Where a line up from a target first meets the ground, to the metre in plan. */
function collarOf(target: MapPoint, direction: Direction, ground: Surface, step: number, most: number) {
  const placeAt = alongHole({ collar: target, ...direction });
  const isBuried = (distance: number) => placeAt(-distance)[2] < ground(placeAt(-distance)[0], placeAt(-distance)[1]);
  let [low, high] = [0, step];
  for (; isBuried(high); [low, high] = [high, high + step]) if (high > most + step) return undefined;
  while (high - low > 0.25) {
    if (isBuried((low + high) / 2)) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  const [east, north] = placeAt(-high).map(Math.round);
  return [east, north, Number(ground(east, north).toFixed(1))] as const;
}

/**
 * `realizations` lists the body's cells in each model. With no `aim`, it aims where they most agree. Undefined if no hole
 * within the limits reaches any of them, but those that repeat a `planned` one.
 */
export function suggestHole(
  mesh: Mesh,
  ground: Surface,
  realizations: readonly ArrayLike<number>[],
  limits: DrillingLimits,
  aim?: Aim,
  planned: readonly StraightHole[] = [],
): Suggestion | undefined {
  const modelsByCell = new Map<number, number[]>();
  realizations.forEach((cells, model) => {
    for (let i = 0; i < cells.length; i++) {
      if (!modelsByCell.has(cells[i])) modelsByCell.set(cells[i], []);
      modelsByCell.get(cells[i])!.push(model);
    }
  });
  const { east, north, elevation } = centresOf(mesh);
  const { toMap } = frameOf(mesh);
  const placeOf = (cell: number): MapPoint => {
    const [i, j, k] = indicesOf(mesh, cell);
    return [...toMap(east[i], north[j]), elevation[k]];
  };
  const isInReach = ([x, y, z]: MapPoint, cell: number) =>
    ground(x, y) - z - mesh.dz[cell % mesh.dz.length] / 2 < limits.length;
  const reachable = [...modelsByCell]
    .filter(([cell]) => isInReach(placeOf(cell), cell))
    .sort((a, b) => b[1].length - a[1].length);
  if (reachable.length === 0) return undefined;
  const most = reachable[0][1].length;
  // Where many cells are in the body about equally often, the targets are spread among them.
  const likely = reachable.filter(([, models], rank) => models.length >= 0.9 * most || rank < TARGETS);
  const targets = likely
    .filter((_, rank) => rank % Math.ceil(likely.length / TARGETS) === 0)
    .map(([cell]) => placeOf(cell));
  const values = new Float32Array(aim ? 0 : cellCount(mesh));
  if (!aim) for (const [cell, models] of reachable) values[cell] = models.length;
  const { centroid, radius } =
    aim ??
    aimAt(
      { mesh, values },
      Int32Array.from(reachable, ([cell]) => cell),
    );
  const offCentroid = (place: MapPoint) => Math.hypot(...place.map((at, axis) => at - centroid[axis])) / radius;
  targets.push(likely.map(([cell]) => placeOf(cell)).reduce((a, b) => (offCentroid(b) < offCentroid(a) ? b : a)));

  const [follow, columnAt, step] = [holeTracer(mesh, 0.25), columnFinder(mesh), Math.min(...mesh.dz)];
  const deepest = rangeOf(reachable.map(([cell]) => placeOf(cell)[2]))[0] - Math.max(...mesh.dz);
  const intercepts = new Float64Array(realizations.length);
  const perpendicular = perpendicularTo(aim);
  const spacing = Math.max(SPACING * radius, Math.min(...mesh.dx, ...mesh.dy) / 2);
  let best: (Suggestion & { score: number }) | undefined;
  for (const direction of directionsWithin(limits.dips, perpendicular)) {
    for (const target of targets) {
      const collar = collarOf(target, direction, ground, step, limits.length);
      if (!collar || columnAt(collar[0], collar[1]) < 0) continue;
      const longest = Math.min(limits.length, (collar[2] - deepest) / Math.sin((-direction.dip * Math.PI) / 180));
      const intervals = follow({ collar, ...direction, length: longest });
      const isInBody = ({ cell }: CellInterval) => (modelsByCell.get(cell)?.length ?? 0) >= MIN_FREQUENCY * most;
      const last = intervals.findLastIndex(isInBody);
      if (last < 0) continue;
      const ends = [intervals.find(isInBody)!.from, intervals[last].to].map(alongHole({ collar, ...direction }));
      if (planned.some((hole) => ends.every((end) => distanceFromHole(hole, end) < spacing))) continue;
      intercepts.fill(0);
      for (const { from, to, cell } of intervals.slice(0, last + 1))
        for (const model of modelsByCell.get(cell) ?? []) intercepts[model] += to - from;
      // An intercept under half a cell only grazes the body.
      const hits = intercepts.filter((intercept) => intercept >= step / 2).length;
      const wanted = 5 * Math.ceil((intervals[last].to + Math.max(step, OVERRUN * intervals[last].to)) / 5);
      const length = Math.min(limits.length, wanted);
      const score =
        intersectionSine(direction, perpendicular) -
        OFFSET_PENALTY * offCentroid(target) -
        (length < wanted ? SHORT_PENALTY : 0);
      if (hits > 0 && (!best || hits > best.hits || (hits === best.hits && score > best.score)))
        best = { collar, ...direction, length, hits, score };
    }
  }
  if (!best) return undefined;
  const { score, ...suggestion } = best;
  return suggestion;
}
