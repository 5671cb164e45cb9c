import type { Points } from '#engine/geometry/points';
import { boxBetween, radiusOf, type Box } from './box';
import { findSkeleton, type Skeleton, type SkeletonAccuracy } from './skeleton';

const LEAF_STATIONS = 16;

/** Far sources need to be evaluated only at a group's skeleton, which is drawn from its children's. */
export interface StationGroup extends Box, Skeleton {
  readonly children: readonly StationGroup[];
}

export function buildStationTree(stations: Points, accuracy: SkeletonAccuracy): StationGroup {
  const axes = [stations.x, stations.y, stations.z];
  const build = (members: Int32Array): StationGroup => {
    const low = [Infinity, Infinity, Infinity];
    const high = [-Infinity, -Infinity, -Infinity];
    for (let axis = 0; axis < 3; axis++) {
      for (const station of members) {
        low[axis] = Math.min(low[axis], axes[axis][station]);
        high[axis] = Math.max(high[axis], axes[axis][station]);
      }
    }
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
