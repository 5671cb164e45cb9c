import { peakOf } from '#engine/numerics/linalg/vectors';

export interface Plan {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Coordinates along and across the stations' principal axis, each scaled to lie between −1 and 1 over them. */
export interface SurveyFrame {
  readonly centre: readonly [number, number];
  /** None if the stations are at one place, and one if they lie on a line. */
  readonly axes: readonly ((east: number, north: number) => number)[];
}

/** Stations narrower than this share of their length are a line: a slope across it would be fitted to its wobble. */
const LINE_WIDTH = 0.02;
const SAME_PLACE_METRES = 1e-3;

export function frameOf({ x, y }: Plan): SurveyFrame {
  const [x0, y0] = [x, y].map((values) => values.reduce((sum, value) => sum + value, 0) / values.length);
  let [xx, xy, yy] = [0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    xx += (x[i] - x0) ** 2;
    xy += (x[i] - x0) * (y[i] - y0);
    yy += (y[i] - y0) ** 2;
  }
  const turn = Math.atan2(2 * xy, xx - yy) / 2;
  const [along, across] = [turn, turn + Math.PI / 2].map((angle) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const metres = (east: number, north: number) => (east - x0) * cos + (north - y0) * sin;
    return { metres, reach: peakOf(x.map((east, i) => metres(east, y[i]))) };
  });
  const axes = [along, across]
    .filter(({ reach }) => reach > Math.max(SAME_PLACE_METRES, LINE_WIDTH * along.reach))
    .map((axis) => (east: number, north: number) => axis.metres(east, north) / axis.reach);
  return { centre: [x0, y0], axes };
}
