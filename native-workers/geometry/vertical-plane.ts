import type { Position } from './desurvey';

/** The vertical plane through the two points that lie farthest apart in plan, as distances in metres along and across it. */
export function planeThrough(points: readonly Position[]) {
  const apart = (a: Position, b: Position) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const farthestFrom = (from: Position) => points.reduce((a, b) => (apart(from, b) > apart(from, a) ? b : a));
  const start = farthestFrom(points[0]);
  const end = farthestFrom(start);
  const [east, north] = [0, 1].map((axis) => (end[axis] - start[axis]) / apart(start, end));
  return {
    /** East and north of a metre across it. */
    normal: [north, -east] as const,
    along: (x: number, y: number) => (x - start[0]) * east + (y - start[1]) * north,
    across: (x: number, y: number) => (x - start[0]) * north - (y - start[1]) * east,
  };
}
