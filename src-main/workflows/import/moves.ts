// How map positions change when a file is read another way, or the working system changes.
import { medianOf } from '#engine/base/statistics';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf, type Plan } from '#engine/geometry/points';
import { sampleIndices } from '#engine/survey/field/coverage';
import { distance, type Move, type StationMove } from '#engine/survey/moved-steps';
import type { InputData } from '#main/contract/records';
import { TO_METRES } from '#main/formats/units';
import { findCrs } from '#main/geodesy/crs-catalogue';
import { medianPoint, planOf, sourceCrs, similarityTransform } from '#main/geodesy/placement';
import { transformation } from '#main/geodesy/transformation';

const SAMPLED_STATIONS = 50;
/** In metres. Positions that are this close are the same. */
const SAME = 1e-3;
/** In metres. The most by which rounding its coordinates can move a station. */
const MAX_ROUNDING = 10;
/** In metres. Very many stations are placed by interpolation, which is this good. */
const MAX_INTERPOLATION = 0.05;

const identity: Move = (point) => point;
const swapped: Move = ([x, y]) => [y, x];
const composed =
  (...moves: Move[]): Move =>
  (point) =>
    moves.reduce((at, move) => move(at), point);

/** A point that a projection cannot take stays where it is. */
const orUnmoved =
  (move: Move): Move =>
  (point) => {
    const moved = move(point);
    return Number.isFinite(moved[0] + moved[1]) ? moved : point;
  };

/** The same place on the Earth, from one system into another, by the datum shift for the point `near` in `from`. */
export const reprojecting = async (from: string, to: string, near: PlanPoint) =>
  orUnmoved((await transformation(findCrs(from), findCrs(to), near)).forward);

/** Between the numbers in a table's two columns and the map. */
async function placing({ data: { choices: given, inspection }, plan }: Placed) {
  const choices = given!;
  const unit = choices.lengthUnit === 'deg' ? 1 : TO_METRES[choices.lengthUnit];
  const ties = choices.mineGrid ?? [
    [0, 0, 0, 0],
    [1, 0, unit, 0],
  ];
  const { forward, inverse } = inspection.crs
    ? await transformation(findCrs(inspection.crs), sourceCrs(choices), medianPoint(plan))
    : { forward: identity, inverse: identity };
  const untied = similarityTransform(ties.map(([x, y, east, north]) => [east, north, x, y]));
  return {
    toMap: composed(similarityTransform(ties).move, orUnmoved(inverse)),
    toFile: composed(orUnmoved(forward), untied.move),
  };
}

const pointOf = ({ x, y }: Plan, i: number): PlanPoint => [x[i], y[i]];
export const sampleOf = (plan: Plan) =>
  Array.from(sampleIndices(plan.x.length, SAMPLED_STATIONS), (i) => pointOf(plan, i));

/** The index of the nearest station, or with `way` −1 of the farthest. */
function nearestIn({ x, y }: Plan, [east, north]: PlanPoint, way = 1): number {
  let [best, least] = [0, Infinity];
  for (let i = 0; i < x.length; i++) {
    const square = way * ((x[i] - east) ** 2 + (y[i] - north) ** 2);
    if (square < least) [best, least] = [i, square];
  }
  return best;
}

/** Through the first station and the one farthest from it, taken to be in the same rows of both. */
function similarityByRows(from: Plan, to: Plan): Move {
  const rows = [0, nearestIn(from, pointOf(from, 0), -1)];
  return similarityTransform(rows.map((row) => [...pointOf(from, row), ...pointOf(to, row)])).move;
}

/** Stored stations may have had another datum shift than they would get now. Their rows show what `move` then misses. */
function correctedByRows(move: Move, from: Plan, to: Plan): Move {
  if (from.x.length !== to.x.length) return move;
  const [starts, ends] = [sampleOf(from).map(move), sampleOf(to)];
  const residualOf = (correction: Move) => Math.max(...starts.map((point, i) => distance(correction(point), ends[i])));
  if (residualOf(identity) < MAX_INTERPOLATION) return move;
  const correction = similarityByRows(planOf(starts), planOf(ends));
  return residualOf(correction) < residualOf(identity) / 2 ? composed(move, correction) : move;
}

export interface Placed {
  readonly data: InputData;
  readonly plan: Plan;
}

/**
 * The transformation that takes a table's stations to where they are once it is read again or replaced. For the same two columns of the
 * same file that is known. Otherwise it is whichever candidate best puts the old stations on the new.
 */
export async function stationMove(
  before: Placed,
  after: Placed,
): Promise<StationMove & { readonly isIdentity: boolean }> {
  const [{ toFile }, { toMap }] = [await placing(before), await placing(after)];
  const [straight, crossed] = [composed(toFile, toMap), composed(toFile, swapped, toMap)];
  const [from, to, sample] = [before.plan, after.plan, sampleOf(before.plan)];
  const result = (move: Move, rounding?: StationMove['rounding']) => {
    const isIdentity = !rounding && sample.every((point) => distance(point, move(point)) < SAME);
    return { move, from, rounding, isIdentity };
  };

  const isSameFile = before.data.arrays.file === after.data.arrays.file;
  const [was, is] = [before, after].map(({ data }) => data.choices!.columns);
  if (isSameFile && was.x === is.x && was.y === is.y) return result(correctedByRows(straight, from, to));
  if (isSameFile && was.x === is.y && was.y === is.x) return result(correctedByRows(crossed, from, to));

  const [former, now] = [before, after].map(({ data }) => data.inspection.crs);
  const onEarth = former && now ? await reprojecting(former, now, medianPoint(from)) : identity;
  const nearest = (point: PlanPoint) => pointOf(to, nearestIn(to, point));
  const candidates = [
    onEarth,
    identity,
    straight,
    crossed,
    ...(isSameFile && from.x.length === to.x.length ? [similarityByRows(from, to)] : []),
  ];
  const { move, residual } = candidates
    .map((one) => ({ move: one, residual: medianOf(sample.map(one).map((point) => distance(point, nearest(point)))) }))
    .reduce((best, next) => (next.residual < best.residual / 2 - SAME ? next : best));
  const span = Math.max(...[to.x, to.y].map(rangeOf).map(([low, high]) => high - low));
  // These are other stations altogether.
  if (!(residual < span / 100)) return result(onEarth);
  const slack = 3 * residual;
  const settle: Move = (point) => (distance(point, nearest(point)) < slack ? nearest(point) : point);
  return result(move, residual > SAME && slack < MAX_ROUNDING ? { slack, settle } : undefined);
}
