// Skeletons of groups of stations, by interpolative decomposition (Cheng and others 2005). Every field here is harmonic
// in the station's position. So within a group, the field of any far source can be interpolated from a few stations,
// with the same weights for all components.
import { quickselect } from 'd3-array';
import { interleave, type Points } from '#engine/geometry/points';
import type { Arena } from '#engine/numerics/simd/arena';
import type { Pool } from '#engine/numerics/simd/pool';
import { boxBetween, radiusOf, type Box } from './box';

const LEAF_STATIONS = 16;
/** The passes between skeletons take the subtrees at this depth in parallel. */
const SUBTREE_DEPTH = 5;

/** Far sources need to be evaluated only at a group's skeleton, which is drawn from its children's. */
export interface StationGroup extends Box {
  readonly children: readonly StationGroup[];
  readonly depth: number;
  kept: Int32Array;
  dropped: Int32Array;
  /** For each dropped station, its weight on each kept one. */
  weights: Float32Array;
}

export function buildStationTree(pool: Pool, stations: Points, accuracy: SkeletonAccuracy): StationGroup {
  const axes = [stations.x, stations.y, stations.z];
  const byDepth: StationGroup[][] = [];
  const [dropped, weights] = [new Int32Array(), new Float32Array()];
  const build = (members: Int32Array, depth: number): StationGroup => {
    const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
    axes.forEach((places, axis) => {
      for (let i = 0; i < members.length; i++) {
        low[axis] = Math.min(low[axis], places[members[i]]);
        high[axis] = Math.max(high[axis], places[members[i]]);
      }
    });
    const { centre, half } = boxBetween(low, high);
    const children: StationGroup[] = [];
    const group = { centre, half, children, depth, kept: members, dropped, weights };
    if (members.length <= LEAF_STATIONS) return group;
    const [longest, middle] = [axes[half.indexOf(radiusOf(group))], members.length >> 1];
    quickselect(members, middle, 0, members.length - 1, (a, b) => longest[+a!] - longest[+b!] || +a! - +b!);
    children.push(build(members.subarray(0, middle), depth + 1), build(members.subarray(middle), depth + 1));
    (byDepth[depth] ??= []).push(group);
    return group;
  };
  const root = build(
    new Int32Array(stations.x.length).map((_, i) => i),
    0,
  );
  const positions = interleave(stations);
  for (const groups of byDepth.toReversed())
    pool.withArena((arena) => findSkeletons(arena, groups, positions, accuracy));
  return root;
}

export interface SkeletonAccuracy {
  /** The least distance from a group to a far source, in the group's largest half-width. */
  readonly separation: number;
  readonly tolerance: number;
}

/** From their children's, as `assembly/skeletons.ts` describes. */
function findSkeletons(
  arena: Arena,
  groups: readonly StationGroup[],
  positions: Float64Array,
  accuracy: SkeletonAccuracy,
) {
  const table = arena.array(Int32Array, 5 * groups.length);
  const outputs = groups.map((group, i) => {
    const [{ kept: first }, { kept: second }] = group.children;
    const stations = arena.array(Int32Array, first.length + second.length);
    stations.set(first);
    stations.set(second, first.length);
    const weights = arena.array(Float32Array, Math.ceil(stations.length ** 2 / 4));
    const distance = accuracy.separation * radiusOf(group) || 1;
    const box = arena.copy(Float64Array, [...group.centre, ...group.half, distance, accuracy.tolerance]);
    table.set([box, stations.length, stations.byteOffset, weights.byteOffset], 5 * i);
    return { stations, weights };
  });
  const most = outputs.reduce((count, { stations }) => Math.max(count, stations.length), 0);
  const scratch = arena.scratch(8 * (most + 1) * (2 * most + 34));
  arena.run('findSkeleton', groups.length, table.byteOffset, arena.copy(Float64Array, positions), scratch);
  outputs.forEach(({ stations, weights }, i) => {
    const [group, kept] = [groups[i], table[5 * i + 4]];
    [group.kept, group.dropped] = [stations.slice(0, kept), stations.slice(kept)];
    group.weights = weights.slice(0, kept * group.dropped.length);
  });
}

/** The passes between skeletons' values and all stations' values. `groups` has each before its descendants, which are consecutive. */
export function skeletonPasses(arena: Arena, groups: readonly StationGroup[], stationCount: number) {
  const [upper, lower, subtreeStarts] = [[] as number[], [] as number[], [] as number[]];
  let rowCount = 0;
  for (const { kept, dropped, weights, depth } of groups) {
    const stations = arena.array(Int32Array, kept.length + dropped.length);
    stations.set(kept);
    stations.set(dropped, kept.length);
    if (depth === SUBTREE_DEPTH) subtreeStarts.push(lower.length / 5);
    (depth < SUBTREE_DEPTH ? upper : lower).push(
      rowCount,
      kept.length,
      dropped.length,
      stations.byteOffset,
      arena.copy(Float32Array, weights),
    );
    rowCount += kept.length;
  }
  const [rowValues, stationValues] = [arena.array(Float32Array, rowCount), arena.array(Float64Array, stationCount)];
  const stageOf = (starts: readonly number[], table: readonly number[]) => {
    const job = [arena.copy(Int32Array, [...starts, table.length / 5]), arena.copy(Int32Array, table)] as const;
    return [starts.length, ...job, rowValues.byteOffset, stationValues.byteOffset] as const;
  };
  const stages = [stageOf([0], upper), stageOf(subtreeStarts, lower)];
  return {
    /** A value for each kept station of each group in turn. */
    rowValues,
    toStations(out: Float64Array) {
      stationValues.fill(0);
      for (const stage of stages) arena.run('interpolateSkeletons', ...stage);
      out.set(stationValues);
    },
    fromStations(values: Float64Array) {
      stationValues.set(values);
      for (const stage of stages.toReversed()) arena.run('anterpolateSkeletons', ...stage);
    },
  };
}
