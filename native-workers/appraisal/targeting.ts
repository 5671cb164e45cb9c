// The straight hole that hits a body in the most models.
import { columnFinder, indicesOf, type MapPoint } from '../geometry/cell-model';
import { centresOf, type Mesh } from '../geometry/mesh';
import { frameOf } from '../geometry/mesh-frame';
import { alongHole, holeFollower, type StraightHole } from '../geometry/straight-hole';
import type { Surface } from '../geometry/surface';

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
/** Among holes that hit equally often, an intercept this share of the way up from the shortest decides. */
const CAUTION = 0.1;
/** Metres of intercept that one more metre of hole must earn. */
const COST = 0.1;

function directionsWithin([flattest, steepest]: DrillingLimits['dips']) {
  const steps = Math.ceil((steepest - flattest) / DIP_STEP);
  return Array.from({ length: steps + 1 }, (_, i) => Math.round(steepest - ((steepest - flattest) * i) / (steps || 1)))
    .map((dip) => Math.min(steepest, Math.max(flattest, dip)))
    .flatMap((dip) =>
      Array.from({ length: dip === 90 ? 1 : 360 / AZIMUTH_STEP }, (_, i) => ({ dip: -dip, azimuth: i * AZIMUTH_STEP })),
    );
}

/** Where a line up from a target first meets the ground, to the metre in plan. */
function collarOf(
  target: MapPoint,
  direction: { dip: number; azimuth: number },
  ground: Surface,
  step: number,
  most: number,
) {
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

/** `versions` lists the body's cells in each model. Undefined if no hole within the limits reaches any of them. */
export function suggestHole(
  mesh: Mesh,
  ground: Surface,
  versions: readonly ArrayLike<number>[],
  limits: DrillingLimits,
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

  const [follow, columnAt, step] = [holeFollower(mesh, 0.25), columnFinder(mesh), Math.min(...mesh.dz)];
  const [deepest, intercepts] = [
    reachable.reduce((least, [cell]) => Math.min(least, placeOf(cell)[2]), Infinity) - Math.max(...mesh.dz),
    new Float64Array(versions.length),
  ];
  let best: (Suggestion & { score: number }) | undefined;
  for (const direction of directionsWithin(limits.dips)) {
    for (const target of targets) {
      const collar = collarOf(target, direction, ground, step, limits.length);
      if (!collar || columnAt(collar[0], collar[1]) < 0) continue;
      const longest = Math.min(limits.length, (collar[2] - deepest) / Math.sin((-direction.dip * Math.PI) / 180));
      const stretches = follow({ collar, ...direction, length: longest });
      const last = stretches.findLastIndex(({ cell }) => (holders.get(cell)?.length ?? 0) >= LEAST_SHARE * most);
      if (last < 0) continue;
      intercepts.fill(0);
      for (const { from, to, cell } of stretches.slice(0, last + 1))
        for (const model of holders.get(cell) ?? []) intercepts[model] += to - from;
      // To graze a corner is no hit.
      const hits = intercepts.filter((intercept) => intercept >= step / 2).length;
      const length = Math.min(limits.length, 5 * Math.ceil(stretches[last].to / 5));
      const found = intercepts.sort().subarray(versions.length - hits);
      const score = (found[Math.floor(CAUTION * hits)] ?? 0) - COST * length;
      if (hits > 0 && (!best || hits > best.hits || (hits === best.hits && score > best.score)))
        best = { collar, ...direction, length, hits, score };
    }
  }
  if (!best) return undefined;
  const { score, ...suggestion } = best;
  return suggestion;
}
