// The layout of stations in plan: separate blocks, one profile, or many lines. Nothing here depends on their order. The
// thresholds are judgements, set so that uneven coverage is not taken for blocks or lines.
import { membersOf, rootIn } from '#engine/base/partition';
import { meanOf, medianOf, quantileOf } from '#engine/base/statistics';
import { intoFrame } from './mesh-frame';
import { pickPoints, spanOf, type Points } from './points';
import { triangulate } from './surface';

/** A group of fewer stations than this, far from the rest, is too small to model. */
const MIN_BLOCK_STATIONS = 20;
const MAX_ISOLATED_FRACTION = 0.1;
/** A gap separates blocks only if it is this many times the station spacing. */
const MIN_GAP_RATIO = 10;
/** Width over length: below the first a profile is straight, and above the second it is no profile. */
const [STRAIGHT, CROOKED] = [0.02, 0.2];
/** Path length over end-to-end length. Two lines side by side make a zigzag that exceeds it. */
const MAX_SINUOSITY = 1.25;
/** Lines are at least this many times farther apart than the readings along them. */
const LINE_RATIO = 3;

/** The edges between neighbouring stations, and the medians of the triangles' shortest and longest sides. */
function delaunayEdgesOf(stations: Points) {
  const { x, y } = stations;
  const { triangles, halfedges, hull } = triangulate(stations);
  const distance = (a: number, b: number) => Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2);
  if (triangles.length === 0) {
    const lengths = Float64Array.from(hull.subarray(1), (to, i) => distance(hull[i], to));
    const along = medianOf(lengths) || 0;
    return { from: hull, to: hull.subarray(1), lengths, along, across: along, shortest: lengths };
  }
  const to = triangles.map((_, edge) => triangles[edge % 3 === 2 ? edge - 2 : edge + 1]);
  const lengths = new Float64Array(to.length).map((_, edge) => distance(triangles[edge], to[edge]));
  const [shortest, longest] = [Math.min, Math.max].map((pick) =>
    new Float64Array(to.length / 3).map((_, i) => pick(lengths[3 * i], lengths[3 * i + 1], lengths[3 * i + 2])),
  );
  // An inner edge is listed twice.
  halfedges.forEach((opposite, edge) => opposite > edge && (lengths[opposite] = NaN));
  return { from: triangles, to, lengths, along: medianOf(shortest), across: medianOf(longest), shortest };
}

/**
 * Each station's block, numbered from 0 by decreasing size, or −1 if it is isolated. Single-linkage clustering, which
 * stops at the first gap that is wide compared with the blocks so far, once those hold nearly all the stations.
 */
export function blockLabels(stations: Points): Int32Array {
  const { x, y } = stations;
  const { from, to, lengths, along } = delaunayEdgesOf(stations);
  const parents = new Int32Array(x.length).map((_, i) => i);
  const counts = new Int32Array(x.length).fill(1);
  const [west, east, south, north] = [x, x, y, y].map((values) => values.slice());
  const rootOf = (i: number) => rootIn(parents, i);
  const blocks = new Set<number>();
  let [inBlocks, widest] = [0, 0];
  const join = (first: number, second: number) => {
    const [a, b] = [rootOf(first), rootOf(second)];
    if (a === b) return;
    for (const root of [a, b]) if (counts[root] >= MIN_BLOCK_STATIONS && blocks.delete(root)) inBlocks -= counts[root];
    parents[b] = a;
    counts[a] += counts[b];
    [west[a], east[a]] = [Math.min(west[a], west[b]), Math.max(east[a], east[b])];
    [south[a], north[a]] = [Math.min(south[a], south[b]), Math.max(north[a], north[b])];
    if (counts[a] < MIN_BLOCK_STATIONS) return;
    blocks.add(a);
    inBlocks += counts[a];
    widest = Math.max(widest, east[a] - west[a], north[a] - south[a]);
  };

  const [long, isLinked] = [[] as number[], new Uint8Array(x.length)];
  lengths.forEach((length, link) => {
    isLinked[from[link]] = isLinked[to[link]] = 1;
    if (length <= MIN_GAP_RATIO * along) join(from[link], to[link]);
    else if (length > 0) long.push(link);
  });
  const linked = isLinked.reduce((sum, flag) => sum + flag, 0);
  const gap = long
    .sort((a, b) => lengths[a] - lengths[b])
    .find((link) => {
      const isWide = lengths[link] > (blocks.size > 1 ? widest : widest / 2);
      if (isWide && inBlocks >= (1 - MAX_ISOLATED_FRACTION) * linked && rootOf(from[link]) !== rootOf(to[link]))
        return true;
      join(from[link], to[link]);
      return false;
    });
  if (gap === undefined) return new Int32Array(x.length);

  // By bounding box, since the triangulation leaves out a station that repeats another's position.
  const roots = [...blocks].sort((a, b) => counts[b] - counts[a] || west[a] - west[b] || south[a] - south[b]);
  return new Int32Array(x.length).map((_, i) =>
    roots.findIndex((root) => x[i] >= west[root] && x[i] <= east[root] && y[i] >= south[root] && y[i] <= north[root]),
  );
}

export const blocksAmong = (stations: Points) =>
  membersOf(blockLabels(stations)).map((rows) => pickPoints(stations, rows));

/** The bearing of stations that lie on one line, in degrees clockwise from grid north, from 0 up to 180. */
export function profileBearing(stations: Points): number | undefined {
  const { x, y } = stations;
  const [x0, y0] = [meanOf(x), meanOf(y)];
  let [difference, product] = [0, 0];
  for (let i = 0; i < x.length; i++) {
    difference += (y[i] - y0) ** 2 - (x[i] - x0) ** 2;
    product += 2 * (x[i] - x0) * (y[i] - y0);
  }
  const bearing = (Number(((Math.atan2(product, difference) * 90) / Math.PI).toFixed(1)) + 180) % 180;
  const { x: across, y: along } = intoFrame({ origin: [x0, y0, 0], rotation: bearing }, stations);
  const [width, length] = [spanOf(across), spanOf(along)];
  if (!(width < CROOKED * length)) return undefined;
  if (width < STRAIGHT * length) return bearing;
  const order = Array.from(x.keys()).sort((a, b) => along[a] - along[b] || across[a] - across[b]);
  const path = order.slice(1).reduce((sum, to, i) => sum + Math.hypot(x[to] - x[order[i]], y[to] - y[order[i]]), 0);
  return path < MAX_SINUOSITY * length ? bearing : undefined;
}

/** Undefined unless the stations lie along several lines, much closer together than the lines are. */
export function lineLayoutOf(stations: Points) {
  const { along, across, shortest } = delaunayEdgesOf(stations);
  if (!(across > LINE_RATIO * along) || profileBearing(stations) !== undefined) return undefined;
  const [lower, upper] = [0.25, 0.75].map((fraction) => quantileOf(shortest, fraction));
  return {
    /** In metres: between the readings on a line, and between the lines. */
    along,
    across,
    /** The upper quartile of the spacing along the lines, over the lower. It is 1 for even sampling. */
    unevenness: upper / lower,
  };
}
