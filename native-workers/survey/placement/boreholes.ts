// Detects borehole stations. A hole is a chain of stations, each steeply above or below its nearest neighbours. On
// steep ground the nearest lie along the contours, or else the chain is no steeper than a hillside and has no ground
// above it. Nothing depends on the order of the rows.
import { groupsBy, rootIn } from '#engine/base/partition';
import { Neighbours } from '#engine/geometry/neighbours';
import { covers, pickPoints, spanOf, type Points } from '#engine/geometry/points';
import { surfaceThrough } from '#engine/geometry/surface';

const MIN_HOLE_STATIONS = 4;
const NEIGHBOURS = 8;
/** The tangent of 57°. No one reads a line of stations up a slope as steep, and few holes are flatter. */
const MAX_GROUND_SLOPE = 1.54;
/** In metres. Repeated readings at one station differ in height by less. */
const MIN_HOLE_LENGTH = 2;

/** Each station's neighbours in plan, nearest in space first. */
function neighbourFinder({ x, y, z }: Points) {
  const tree = new Neighbours(x, y);
  return (i: number) =>
    tree
      .nearest(x[i], y[i], NEIGHBOURS, i)
      .map((other) => ({ other, rise: z[other] - z[i], run: Math.hypot(x[other] - x[i], y[other] - y[i]) }))
      .filter(({ rise, run }) => rise !== 0 || run !== 0)
      .sort((a, b) => a.rise ** 2 + a.run ** 2 - b.rise ** 2 - b.run ** 2);
}

const isSteep = ({ rise, run }: { rise: number; run: number }) => Math.abs(rise) > run;

/** The rows of each hole. */
export function holesAmong(stations: Points): number[][] {
  const { x, y, z } = stations;
  if (spanOf(z) < MIN_HOLE_LENGTH) return [];
  const neighboursOf = neighbourFinder(stations);
  const parents = new Int32Array(z.length).map((_, i) => i);
  const rootOf = (i: number) => rootIn(parents, i);
  const steepNeighbours = Array.from(z, (_, i) => {
    const near = neighboursOf(i);
    return near.length > 0 && isSteep(near[0]) ? near.filter(isSteep) : [];
  });
  steepNeighbours.forEach((near, i) => {
    for (const { other } of near) if (steepNeighbours[other].length > 0) parents[rootOf(other)] = rootOf(i);
  });
  const chains = groupsBy(z.length, rootOf).filter((rows) => {
    const heights = rows.map((row) => z[row]);
    return new Set(heights).size >= MIN_HOLE_STATIONS && spanOf(heights) >= MIN_HOLE_LENGTH;
  });
  if (chains.length === 0) return [];

  const chained = new Set(chains.flat());
  const others = pickPoints(
    stations,
    Array.from(z.keys()).filter((i) => !chained.has(i)),
  );
  const ground = others.x.length > 0 ? surfaceThrough(others) : undefined;
  const isCovered = covers(others);
  return chains.filter((rows) => {
    const depth = spanOf(rows.map((row) => z[row]));
    const isBuried = (i: number) => isCovered(x[i], y[i]) && ground!(x[i], y[i]) - z[i] > depth / 2;
    const tooSteep = rows.filter(
      (row) => Math.abs(steepNeighbours[row][0].rise) > MAX_GROUND_SLOPE * steepNeighbours[row][0].run,
    );
    return tooSteep.length > rows.length / 2 || rows.some(isBuried);
  });
}

/** Of stations that are all down holes, those with none steeply above them. */
export function collarsAmong(stations: Points): number[] {
  const holes = holesAmong(stations);
  const highest = (rows: readonly number[]) => rows.reduce((a, b) => (stations.z[b] > stations.z[a] ? b : a));
  return (holes.length > 0 ? holes : [Array.from(stations.z.keys())]).map(highest);
}
