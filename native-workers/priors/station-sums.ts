import { rangeOf, type Points } from '#engine/geometry/points';

/** A kernel of the offset from a station to a cell, in metres. `spread`, in m², softens it for the cell's size. */
export type Falloff = (east: number, north: number, down: number, spread: number) => number;

interface Group {
  readonly centre: readonly number[];
  readonly strength: number;
  readonly widthSquared: number;
  readonly halves: readonly Group[];
}

/** A group counts as one station from this many times its width away. */
const FAR = 2;

function groupOf(axes: readonly Float64Array[], strengths: Float64Array, members: number[]): Group {
  const strength = members.reduce((sum, i) => sum + strengths[i], 0);
  const centre = axes.map((axis) => members.reduce((sum, i) => sum + strengths[i] * axis[i], 0) / strength);
  const spans = axes.map((axis) => rangeOf(members.map((i) => axis[i]))).map(([low, high]) => high - low);
  const width = Math.max(...spans);
  const widest = axes[spans.indexOf(width)];
  members.sort((a, b) => widest[a] - widest[b]);
  const middle = members.length >> 1;
  const halves = width > 0 ? [members.slice(0, middle), members.slice(middle)] : [];
  return { centre, strength, widthSquared: width ** 2, halves: halves.map((half) => groupOf(axes, strengths, half)) };
}

/** Sums a function that decays with distance over all stations, in logarithmic time (Barnes and Hut 1986). */
export class StationSums {
  private readonly root: Group;

  constructor(
    { x, y, z }: Points,
    strengths: Float64Array,
    private readonly falloff: Falloff,
  ) {
    this.root = groupOf([x, y, z], strengths, Array.from(x.keys()));
  }

  at(x: number, y: number, z: number, spread: number, group = this.root): number {
    const east = x - group.centre[0];
    const north = y - group.centre[1];
    const down = group.centre[2] - z;
    return east * east + north * north + down * down + spread >= FAR * FAR * group.widthSquared
      ? group.strength * this.falloff(east, north, down, spread)
      : this.at(x, y, z, spread, group.halves[0]) + this.at(x, y, z, spread, group.halves[1]);
  }
}
