import Delaunator from 'delaunator';
import { rangeOf, spanOf, type Plan, type Points } from './points';

/** Elevation at an easting and northing. */
export type Surface = (east: number, north: number) => number;

/** Delaunay's triangulation, about the first point, since its circle tests square the coordinates. */
export const triangulate = ({ x, y }: Plan) =>
  new Delaunator(new Float64Array(2 * x.length).map((_, i) => (i & 1 ? y[i >> 1] - y[0] : x[i >> 1] - x[0])));

/**
 * A TIN: linear on the points' Delaunay triangles. Outside their convex hull it takes the value of the nearest edge.
 */
export function surfaceThrough({ x, y, z }: Points): Surface {
  const { triangles, halfedges, hull } = triangulate({ x, y });
  const signedArea = (from: number, to: number, east: number, north: number) =>
    (y[to] - y[from]) * (east - x[from]) - (x[to] - x[from]) * (north - y[from]);

  const onHull: Surface = (east, north) => {
    let nearest = Infinity;
    let height = z[0];
    const edgeCount = triangles.length > 0 ? hull.length : hull.length - 1;
    for (let edge = 0; edge < edgeCount; edge++) {
      const a = hull[edge];
      const b = hull[(edge + 1) % hull.length];
      const dx = x[b] - x[a];
      const dy = y[b] - y[a];
      const share = Math.min(1, Math.max(0, ((east - x[a]) * dx + (north - y[a]) * dy) / (dx * dx + dy * dy) || 0));
      const distance = (x[a] + share * dx - east) ** 2 + (y[a] + share * dy - north) ** 2;
      if (distance < nearest) [nearest, height] = [distance, z[a] + share * (z[b] - z[a])];
    }
    return height;
  };

  // The walk to a place's triangle starts from one in the same square of a grid, or else from the last.
  const [[west], [south], side] = [rangeOf(x), rangeOf(y), Math.ceil(Math.sqrt(x.length) / 4)];
  const [width, length] = [spanOf(x) / side, spanOf(y) / side];
  const squareOf = (east: number, north: number) =>
    Math.min(side - 1, Math.floor((north - south) / length)) * side +
    Math.min(side - 1, Math.floor((east - west) / width));
  const starts = new Int32Array(side * side);
  for (let edge = 0; edge < triangles.length; edge += 3)
    starts[squareOf(x[triangles[edge]], y[triangles[edge]])] = edge;
  let [first, lastSquare] = [0, -1];
  return (east, north) => {
    const square = squareOf(east, north);
    if (square !== lastSquare) first = starts[(lastSquare = square)] || first;
    for (let steps = 0; steps < triangles.length; steps++) {
      const a = triangles[first];
      const b = triangles[first + 1];
      const c = triangles[first + 2];
      const shareC = signedArea(a, b, east, north);
      const shareA = signedArea(b, c, east, north);
      const shareB = signedArea(c, a, east, north);
      const area = shareA + shareB + shareC;
      const least = Math.min(shareA, shareB, shareC);
      if (area > 0 && least >= -1e-9 * area) return (shareA * z[a] + shareB * z[b] + shareC * z[c]) / area;
      const across = halfedges[first + (least === shareC ? 0 : least === shareA ? 1 : 2)];
      if (across < 0) break;
      first = across - (across % 3);
    }
    return onHull(east, north);
  };
}

/** The points on the convex hull in plan, in order. */
export const hullOf = (points: Plan): Uint32Array => triangulate(points).hull;

/** The area that points cover in plan: that of their convex hull. */
export function coveredArea(points: Plan, hull = hullOf(points)): number {
  const { x, y } = points;
  let twice = 0;
  hull.forEach((a, edge) => {
    const b = hull[(edge + 1) % hull.length];
    twice += (x[a] - x[0]) * (y[b] - y[0]) - (x[b] - x[0]) * (y[a] - y[0]);
  });
  return Math.abs(twice) / 2;
}
