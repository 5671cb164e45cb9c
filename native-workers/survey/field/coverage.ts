// How stations cover the map.
import { seededRandom } from '#engine/base/random';
import { medianOf } from '#engine/base/statistics';
import { spanOf, type Points } from '#engine/geometry/points';
import { coveredArea, triangulate } from '#engine/geometry/surface';

/** The longer side of the box around the stations, in metres. */
export const extentOf = ({ x, y }: Points) => Math.max(spanOf(x), spanOf(y));

/** √(area per station) in metres, or the length per station if they lie on one line. */
export function meanSpacing(stations: Points): number {
  const count = stations.x.length;
  return Math.max(Math.sqrt(coveredArea(stations) / count), extentOf(stations) / count);
}

/** The median of the triangles' longest sides. In a survey along lines, it is the distance between them. */
export function typicalGap({ x, y }: Points): number {
  const { triangles } = triangulate({ x, y });
  const side = (a: number, b: number) =>
    Math.hypot(x[triangles[a]] - x[triangles[b]], y[triangles[a]] - y[triangles[b]]);
  const longest = new Float64Array(triangles.length / 3).map((_, i) =>
    Math.max(side(3 * i, 3 * i + 1), side(3 * i + 1, 3 * i + 2), side(3 * i + 2, 3 * i)),
  );
  return longest.length > 0 ? medianOf(longest) : 0;
}

/** A stratified sample of at most `limit` indices below `count`. A fixed stride could follow a grid's column. */
export function sampleIndices(count: number, limit: number): Int32Array {
  if (count <= limit) return new Int32Array(count).map((_, i) => i);
  const random = seededRandom(0);
  return new Int32Array(limit).map((_, i) => Math.floor(((i + random.uniform()) * count) / limit));
}
