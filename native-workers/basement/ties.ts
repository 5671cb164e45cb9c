// Wells, outcrop and faults, checked against each other and placed on the grid.
import { InputError } from '#engine/base/input-error';
import { counted, inMetres, listed } from '#engine/base/wording';
import type { GridShape } from '#engine/geometry/level-grid';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { Neighbours } from '#engine/geometry/neighbours';
import { rangeOf } from '#engine/geometry/points';
import { insideTest } from '#engine/geometry/polygon';
import type { Surface } from '#engine/geometry/surface';
import type { BasementInputs, Well } from './inputs';
import { atNodes, nodeCount } from './nodes';

export interface Tie extends Pick<Well, 'name' | 'x' | 'y' | 'reached'> {
  readonly top: number;
  readonly depth: number;
  /** A point of outcrop, not a well. */
  readonly isOutcrop?: boolean;
}

/** No floor is steeper than this between two wells, unless a fault is drawn. It is about 79°. */
const STEEPEST = 5;
/** In metres, and as a fraction of the depth: how far two logs of one contact may differ. */
const [LOG_ERROR, LOG_SHARE] = [5, 0.05];

export const planOf = (ties: readonly Pick<Tie, 'x' | 'y'>[]) => ({
  x: Float64Array.from(ties, ({ x }) => x),
  y: Float64Array.from(ties, ({ y }) => y),
});

const side = ([x, y]: PlanPoint, from: PlanPoint, to: PlanPoint) =>
  (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0]) > 0;
const crosses = (a: PlanPoint, b: PlanPoint, c: PlanPoint, d: PlanPoint) =>
  side(a, c, d) !== side(b, c, d) && side(c, a, b) !== side(d, a, b);

const segmentsOf = (faults: BasementInputs['faults'] = []) =>
  faults.flatMap((trace) => trace.slice(1).map((to, i) => [trace[i], to] as const));

/** For each node, 1 if a fault lies between it and the next to the east, plus 2 if before the next to the north. */
export function cutsOf(shape: GridShape, faults: BasementInputs['faults']): Uint8Array {
  const { columns, rows, origin, spacing } = shape;
  const cuts = new Uint8Array(nodeCount(shape));
  for (const segment of segmentsOf(faults)) {
    const ends = segment.map((end) => end.map((metres, axis) => (metres - origin[axis]) / spacing[axis]));
    for (const [along, across] of [
      [0, 1],
      [1, 0],
    ]) {
      const [[from, to], counts] = [ends.toSorted((a, b) => a[across] - b[across]), [columns, rows]];
      for (let line = Math.max(0, Math.ceil(from[across])); line < Math.min(counts[across], to[across]); line++) {
        const share = (line - from[across]) / (to[across] - from[across]);
        const place = Math.floor(from[along] + share * (to[along] - from[along]));
        if (place >= 0 && place < counts[along])
          cuts[along ? place * columns + line : line * columns + place] |= 1 + along;
      }
    }
  }
  return cuts;
}

const told = ({ name, depth, reached, isOutcrop }: Tie) =>
  isOutcrop
    ? `${name} has it at the top`
    : `${name} ${reached ? 'reached it at' : 'was still in fill at'} ${inMetres(depth)}`;

function requireAgreement(ties: readonly Tie[], faults: BasementInputs['faults']): void {
  const { x, y } = planOf(ties);
  const [neighbours, segments] = [new Neighbours(x, y), segmentsOf(faults)];
  ties.forEach((deep, i) => {
    for (const shallow of neighbours.nearest(deep.x, deep.y, 12, i).map((j) => ties[j])) {
      const apart = Math.hypot(deep.x - shallow.x, deep.y - shallow.y);
      const drop = Math.min(deep.depth - shallow.depth, deep.depth - deep.top - (shallow.depth - shallow.top));
      if (!shallow.reached || drop <= STEEPEST * apart + LOG_ERROR + LOG_SHARE * deep.depth) continue;
      if (segments.some(([a, b]) => crosses([deep.x, deep.y], [shallow.x, shallow.y], a, b))) continue;
      throw new InputError(
        `Two ties contradict each other about the basement: ${told(deep)}, and ${inMetres(apart)} away ${told(shallow)}. Correct one or leave it out, or draw a fault between them.`,
      );
    }
  });
}

/** Leaves out, with a warning, what lies beyond the grid. */
export function tiesOf({ wells = [], outcrops = [], faults }: BasementInputs, shape: GridShape, topAt: Surface) {
  const { columns, rows, origin, spacing } = shape;
  const isOnGrid = ({ x, y }: Pick<Well, 'x' | 'y'>) =>
    [(x - origin[0]) / (spacing[0] * (columns - 1)), (y - origin[1]) / (spacing[1] * (rows - 1))].every(
      (share) => share >= 0 && share <= 1,
    );
  const beyond = wells.filter((well) => !isOnGrid(well));
  if (wells.length > 0 && beyond.length === wells.length)
    throw new InputError(
      `No well lies near the stations: ${wells[0].name} is at ${Math.round(wells[0].x)}, ${Math.round(wells[0].y)}. Check that both use the same coordinates.`,
    );
  const warnings =
    beyond.length > 0
      ? [`Left out ${counted(beyond.length, 'well')} beyond the survey: ${listed(beyond.map(({ name }) => name))}.`]
      : [];

  const drilled = wells.filter(isOnGrid).map(({ name, x, y, reached, elevation, depth }): Tie => {
    const top = topAt(x, y);
    return { name, x, y, reached, top, depth: depth ?? top - elevation! };
  });
  const above = drilled.filter(({ depth }) => depth < -LOG_ERROR - spacing[0] / 10);
  if (above.length > drilled.length / 4)
    throw new InputError(
      `${above[0].name} puts the basement ${inMetres(-above[0].depth)} above the top, which is at ${Math.round(above[0].top)} m there. Check its height datum, and whether its figure is an elevation or a depth.`,
    );
  if (above.length > 0)
    warnings.push(`The basement is above the top, so taken as outcrop, in ${listed(above.map(({ name }) => name))}.`);

  const outcropAt = (x: number, y: number): Tie => {
    const name = `the outcrop at ${Math.round(x)}, ${Math.round(y)}`;
    return { name, x, y, reached: true, top: topAt(x, y), depth: 0, isOutcrop: true };
  };
  const exposed = new Uint8Array(nodeCount(shape));
  const points: Tie[] = [];
  const [east, north] = [atNodes(shape, (x) => x), atNodes(shape, (_, y) => y)];
  for (const corners of outcrops) {
    let covers = false;
    if (corners.length > 2) {
      const [isInside, [west, right], [south, upper]] = [
        insideTest(corners),
        rangeOf(corners.map(([x]) => x)),
        rangeOf(corners.map(([, y]) => y)),
      ] as const;
      for (let node = 0; node < exposed.length; node++) {
        const [x, y] = [east[node], north[node]];
        if (x >= west && x <= right && y >= south && y <= upper && isInside(x, y)) [exposed[node], covers] = [1, true];
      }
      const buried = drilled.find(({ x, y, depth }) => depth > LOG_ERROR + spacing[0] / 2 && isInside(x, y));
      if (buried)
        throw new InputError(
          `A well and an outcrop contradict each other about the basement: ${told(buried)}, inside the outcrop. Correct one, or leave it out.`,
        );
    }
    // An outcrop smaller than a cell counts as its first point.
    if (!covers && corners.length > 0) points.push(outcropAt(...corners[0]));
  }
  if (outcrops.length > 0 && !exposed.includes(1) && !points.some(isOnGrid))
    throw new InputError('No outcrop lies near the stations. Check that both use the same coordinates.');
  const ties = [...drilled.map((tie) => ({ ...tie, depth: Math.max(0, tie.depth) })), ...points.filter(isOnGrid)];
  requireAgreement(ties, faults);
  return { ties, exposed, warnings };
}
