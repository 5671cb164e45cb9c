// How stations cover the map.
import Delaunator from 'delaunator';
import { InputError } from '#engine/base/input-error';
import { seededRandom } from '#engine/base/random';
import { integerText } from '#engine/base/wording';
import { medianOf, spanOf, type Points } from '#engine/geometry/points';
import { coveredArea } from '#engine/geometry/surface';

export function requirePositions({ x, y, z }: Points, axes: 'plan' | 'space'): void {
  const missing = x.filter((east, i) => !Number.isFinite(east + y[i] + (axes === 'space' ? z[i] : 0))).length;
  if (missing === 0) return;
  const what = axes === 'space' ? 'position or elevation' : 'position';
  throw new InputError(
    `There is no ${what} for ${integerText(missing)} of ${integerText(x.length)} readings. Give the stations positions first.`,
  );
}

/** The longer side of the box around the stations, in metres. */
export const extentOf = ({ x, y }: Points) => Math.max(spanOf(x), spanOf(y));

/** The side of each station's share of the area, or its share of the length if they lie on one line. */
export function meanSpacing(stations: Points): number {
  const count = stations.x.length;
  return Math.max(Math.sqrt(coveredArea(stations) / count), extentOf(stations) / count);
}

/** The median of the triangles' longest sides. In a survey along lines, it is the distance between them. */
export function typicalGap({ x, y }: Points): number {
  const { triangles } = new Delaunator(
    new Float64Array(2 * x.length).map((_, i) => (i & 1 ? y[i >> 1] - y[0] : x[i >> 1] - x[0])),
  );
  const side = (a: number, b: number) =>
    Math.hypot(x[triangles[a]] - x[triangles[b]], y[triangles[a]] - y[triangles[b]]);
  const longest = new Float64Array(triangles.length / 3).map((_, i) =>
    Math.max(side(3 * i, 3 * i + 1), side(3 * i + 1, 3 * i + 2), side(3 * i + 2, 3 * i)),
  );
  return longest.length > 0 ? medianOf(longest) : 0;
}

/** At most `limit` indices below `count`, one from each equal stretch. A fixed stride could follow a grid's column. */
export function sampleIndices(count: number, limit: number): Int32Array {
  if (count <= limit) return new Int32Array(count).map((_, i) => i);
  const random = seededRandom(0);
  return new Int32Array(limit).map((_, i) => Math.floor(((i + random.uniform()) * count) / limit));
}
