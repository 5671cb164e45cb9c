// Drill holes, drilled or planned, on any figure.
import type { MapPoint } from '#engine/geometry/cell-model';
import { INK } from '../blocks';
import { dots, line, type Marks, type Name, type Pixel } from './svg';

export interface Trace {
  readonly name: string;
  /** From the collar. */
  readonly points: readonly MapPoint[];
  readonly isPlanned?: boolean;
}

/** Green, which no model's scale has. */
const PLANNED = '#00753a';

/** `place` gives NaN for a part of a hole that is not to be drawn. Each is named at the first part that is. */
export function traceMarks(
  traces: readonly Trace[],
  place: (point: MapPoint) => Pixel,
): { marks: Marks; names: Name[] } {
  const drawn = traces.flatMap(({ name, points, isPlanned }) => {
    const pixels = points.map(place);
    const first = pixels.find(([x]) => !Number.isNaN(x));
    if (!first) return [];
    const stroke = isPlanned ? PLANNED : INK.text;
    const marks = [
      line(pixels, { stroke: '#fff', 'stroke-width': 2.6, 'stroke-opacity': 0.8 }),
      line(pixels, { stroke, 'stroke-width': 1.3 }),
      first === pixels[0] ? dots([first], 2, { fill: stroke, stroke: '#fff', 'stroke-width': 0.6 }) : '',
    ];
    // On the side away from the hole's end.
    const aside = (pixels.at(-1)![0] > first[0] ? -1 : 1) * (3 * name.length + 6);
    return [{ marks, name, at: [first[0] + aside, first[1] - 3] as const }];
  });
  return { marks: drawn.map(({ marks }) => marks), names: drawn };
}
