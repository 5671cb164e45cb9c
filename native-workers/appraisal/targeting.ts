// The straight hole that hits a body in the most models, and among those, that best crosses it through its heart.
import { columnFinder, indicesOf, type CellModel, type MapPoint } from '#engine/geometry/cell-model';
import { cellCount, centresOf, type Mesh } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { alongHole, holeFollower, type StraightHole, type Stretch } from '#engine/geometry/straight-hole';
import type { Surface } from '#engine/geometry/surface';
import type { Attitude } from './attitude';
import { bodyMeasurer } from './bodies';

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
const LEAST_SHARE = 0.2;
/** What a hole's score loses for missing the heart by the body's radius, and for stopping inside the body. */
const [ASIDE, SHORT] = [1, 0.5];
/** A hole runs on past the body by this share of its length. */
const OVERRUN = 0.1;
/** A hole that enters and leaves the body within this share of its radius of a planned one tells nothing new. */
const SPACING = 0.5;
const RADIANS = Math.PI / 180;

export interface Aim extends Pick<Attitude, 'strike' | 'dip'> {
  /** The body's centre, weighted toward its strongest rock, and the radius of a ball of its volume. */
  readonly heart: MapPoint;
  readonly radius: number;
}

export function aimAt(model: CellModel, cells: Int32Array): Aim {
  const { mesh, values } = model;
  const { strike, dip, volume, peakContrast } = bodyMeasurer(model, 0)(cells);
  const cubed = new Float32Array(values.length);
  for (const cell of cells) cubed[cell] = (values[cell] / peakContrast) ** 3;
  const heart = bodyMeasurer({ mesh, values: cubed }, 0)(cells).centre;
  return { strike, dip, heart, radius: Math.cbrt((3 * volume) / (4 * Math.PI)) };
}

type Direction = Pick<StraightHole, 'dip' | 'azimuth'>;

/** At right angles to the body's plane, from its hanging wall. With no plane, straight down. */
const squareTo = (aim?: Aim): Direction =>
  !aim || aim.strike === null
    ? { dip: -90, azimuth: 0 }
    : { dip: aim.dip! - 90, azimuth: Math.round(aim.strike + 270) % 360 };

/** The sine of the angle at which a hole meets the plane that is square to another. */
function squareness(a: Direction, b: Direction): number {
  const [up, out] = [Math.sin, Math.cos].map((of) => of(a.dip * RADIANS) * of(b.dip * RADIANS));
  return Math.abs(up + out * Math.cos((a.azimuth - b.azimuth) * RADIANS));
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
 * `versions` lists the body's cells in each model. With no `aim`, it aims where they most agree. Undefined if no hole
 * within the limits reaches any of them, but those that repeat a `planned` one.
 */
export function suggestHole(
  mesh: Mesh,
  ground: Surface,
  versions: readonly ArrayLike<number>[],
  limits: DrillingLimits,
  aim?: Aim,
  planned: readonly StraightHole[] = [],
): Suggestion | undefined {
  const holders = new Map<number, number[]>();
  versions.forEach((cells, model) => {
    for (let i = 0; i < cells.length; i++) {
      if (!holders.has(cells[i])) holders.set(cells[i], []);
      holders.get(cells[i])!.push(model);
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
  const reachable = [...holders]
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
  const { heart, radius } =
    aim ??
    aimAt(
      { mesh, values },
      Int32Array.from(reachable, ([cell]) => cell),
    );
  const offHeart = (place: MapPoint) => Math.hypot(...place.map((at, axis) => at - heart[axis])) / radius;
  targets.push(likely.map(([cell]) => placeOf(cell)).reduce((a, b) => (offHeart(b) < offHeart(a) ? b : a)));

  const [follow, columnAt, step] = [holeFollower(mesh, 0.25), columnFinder(mesh), Math.min(...mesh.dz)];
  const [deepest, intercepts] = [
    reachable.reduce((least, [cell]) => Math.min(least, placeOf(cell)[2]), Infinity) - Math.max(...mesh.dz),
    new Float64Array(versions.length),
  ];
  const square = squareTo(aim);
  const spacing = Math.max(SPACING * radius, Math.min(...mesh.dx, ...mesh.dy) / 2);
  let best: (Suggestion & { score: number }) | undefined;
  for (const direction of directionsWithin(limits.dips, square)) {
    for (const target of targets) {
      const collar = collarOf(target, direction, ground, step, limits.length);
      if (!collar || columnAt(collar[0], collar[1]) < 0) continue;
      const longest = Math.min(limits.length, (collar[2] - deepest) / Math.sin((-direction.dip * Math.PI) / 180));
      const stretches = follow({ collar, ...direction, length: longest });
      const isInBody = ({ cell }: Stretch) => (holders.get(cell)?.length ?? 0) >= LEAST_SHARE * most;
      const last = stretches.findLastIndex(isInBody);
      if (last < 0) continue;
      const ends = [stretches.find(isInBody)!.from, stretches[last].to].map(alongHole({ collar, ...direction }));
      if (planned.some((hole) => ends.every((end) => distanceFromHole(hole, end) < spacing))) continue;
      intercepts.fill(0);
      for (const { from, to, cell } of stretches.slice(0, last + 1))
        for (const model of holders.get(cell) ?? []) intercepts[model] += to - from;
      // To graze a corner is no hit.
      const hits = intercepts.filter((intercept) => intercept >= step / 2).length;
      const wanted = 5 * Math.ceil((stretches[last].to + Math.max(step, OVERRUN * stretches[last].to)) / 5);
      const length = Math.min(limits.length, wanted);
      const score = squareness(direction, square) - ASIDE * offHeart(target) - (length < wanted ? SHORT : 0);
      if (hits > 0 && (!best || hits > best.hits || (hits === best.hits && score > best.score)))
        best = { collar, ...direction, length, hits, score };
    }
  }
  if (!best) return undefined;
  const { score, ...suggestion } = best;
  return suggestion;
}
