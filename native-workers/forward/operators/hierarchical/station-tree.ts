// Skeletons of groups of stations, by interpolative decomposition (Cheng and others 2005). Every field here is harmonic
// in the station's position. So within a group, the field of any far source can be interpolated from a few stations,
// with the same weights for all components.
import { picked, rangeOf, type Points } from '#engine/geometry/points';
import { addScaled, dot, scale } from '#engine/numerics/linalg/vectors';
import type { Arena } from '#engine/numerics/simd/arena';
import { boxBetween, radiusOf, type Box } from './box';

const LEAF_STATIONS = 16;

/** Far sources need to be evaluated only at a group's skeleton, which is drawn from its children's. */
export interface StationGroup extends Box, Skeleton {
  readonly children: readonly StationGroup[];
}

export function buildStationTree(stations: Points, accuracy: SkeletonAccuracy): StationGroup {
  const axes = [stations.x, stations.y, stations.z];
  const build = (members: Int32Array): StationGroup => {
    const ranges = axes.map((axis) => rangeOf(picked(axis, members)));
    const [low, high] = [0, 1].map((side) => ranges.map((range) => range[side]));
    const box = boxBetween(low, high);
    if (members.length <= LEAF_STATIONS) {
      return { ...box, children: [], kept: members, dropped: new Int32Array(), weights: new Float64Array() };
    }
    const longest = axes[box.half.indexOf(radiusOf(box))];
    members.sort((a, b) => longest[a] - longest[b] || a - b);
    const children = [members.subarray(0, members.length >> 1), members.subarray(members.length >> 1)].map(build);
    const candidates = Int32Array.from(children.flatMap((child) => [...child.kept]));
    return { ...box, children, ...findSkeleton(stations, candidates, box, accuracy) };
  };
  return build(Int32Array.from(stations.x.keys()));
}

export interface SkeletonAccuracy {
  /** The least distance from a group to a far source, in the group's largest half-width. */
  readonly separation: number;
  readonly tolerance: number;
}

interface Skeleton {
  readonly kept: Int32Array;
  readonly dropped: Int32Array;
  /** For each dropped station, its weight on each kept one. */
  readonly weights: Float64Array;
}

/** Proxy sources all round the group, at the least distance that a far source may have, on a Fibonacci spiral. */
function proxySources(box: Box, distance: number, count: number): Float64Array {
  const sources = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const up = 1 - (2 * i + 1) / count;
    const level = Math.sqrt(1 - up * up);
    const azimuth = i * Math.PI * (3 - Math.sqrt(5));
    const direction = [level * Math.cos(azimuth), level * Math.sin(azimuth), up];
    const toCube = 1 / Math.max(Math.abs(direction[0]), Math.abs(direction[1]), Math.abs(up));
    for (let axis = 0; axis < 3; axis++) {
      sources[3 * i + axis] = box.centre[axis] + direction[axis] * (toCube * box.half[axis] + distance);
    }
  }
  return sources;
}

/** Picks stations by Gram–Schmidt with pivoting, on their potentials from the proxy sources. */
function findSkeleton({ x, y, z }: Points, candidates: Int32Array, box: Box, accuracy: SkeletonAccuracy): Skeleton {
  const proxyCount = 32 + candidates.length;
  const sources = proxySources(box, accuracy.separation * radiusOf(box) || 1, proxyCount);
  const remaining = Array.from(candidates, (station) => {
    const potentials = new Float64Array(proxyCount);
    for (let i = 0; i < proxyCount; i++) {
      const squared = (sources[3 * i] - x[station]) ** 2 + (sources[3 * i + 1] - y[station]) ** 2;
      potentials[i] = 1 / Math.sqrt(squared + (sources[3 * i + 2] - z[station]) ** 2);
    }
    return { station, potentials, energy: dot(potentials, potentials), coefficients: [] as number[] };
  });

  const floor = accuracy.tolerance ** 2 * Math.max(...remaining.map(({ energy }) => energy));
  const kept: typeof remaining = [];
  while (remaining.length > 0) {
    const best = remaining.reduce((most, next, i) => (next.energy > remaining[most].energy ? i : most), 0);
    if (remaining[best].energy < floor) break;
    const [pivot] = remaining.splice(best, 1);
    const length = Math.sqrt(dot(pivot.potentials, pivot.potentials));
    scale(pivot.potentials, 1 / length);
    pivot.coefficients.push(length);
    kept.push(pivot);
    for (const other of remaining) {
      const coefficient = dot(pivot.potentials, other.potentials);
      addScaled(other.potentials, -coefficient, pivot.potentials);
      other.energy -= coefficient * coefficient;
      other.coefficients.push(coefficient);
    }
  }

  const weights = new Float64Array(remaining.length * kept.length);
  remaining.forEach(({ coefficients }, row) => {
    for (let i = kept.length - 1; i >= 0; i--) {
      const weight = (weights[row * kept.length + i] = coefficients[i] / kept[i].coefficients[i]);
      for (let j = 0; j < i; j++) coefficients[j] -= weight * kept[i].coefficients[j];
    }
  });
  const stationsOf = (list: typeof remaining) => Int32Array.from(list, ({ station }) => station);
  return { kept: stationsOf(kept), dropped: stationsOf(remaining), weights };
}

/** The passes between skeletons' values and all stations' values. `groups` has parents before their children. */
export function skeletonPasses(arena: Arena, groups: readonly Skeleton[], stationCount: number) {
  const rowValues = arena.array(
    Float32Array,
    groups.reduce((sum, { kept }) => sum + kept.length, 0),
  );
  const stationValues = arena.array(Float64Array, stationCount);
  let firstRow = 0;
  const table = groups.flatMap(({ kept, dropped, weights }) => {
    const stations = arena.copy(Int32Array, [...kept, ...dropped]);
    const entry = [firstRow, kept.length, dropped.length, stations, arena.copy(Float32Array, weights)];
    firstRow += kept.length;
    return entry;
  });
  const job = [arena.copy(Int32Array, table), groups.length, rowValues.byteOffset, stationValues.byteOffset] as const;
  return {
    /** A value for each kept station of each group in turn. */
    rowValues,
    toStations(out: Float64Array) {
      stationValues.fill(0);
      arena.run('interpolateSkeletons', 1, ...job);
      out.set(stationValues);
    },
    fromStations(values: Float64Array) {
      stationValues.set(values);
      arena.run('anterpolateSkeletons', 1, ...job);
    },
  };
}
