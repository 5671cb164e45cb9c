// Names, keys and drill holes, on any figure.
import type { MapPoint } from '#engine/geometry/cell-model';
import { PLANNED_HOLE_COLOUR } from '#main/figures/colour-scale';
import {
  box,
  dots,
  haloLines,
  label,
  MAX_LABEL_LENGTH,
  text,
  truncated,
  type Marks,
  type Pixel,
  type Rect,
} from '#main/figures/display-list';
import { TEXT_WIDTH } from '../blocks';

export interface Name {
  readonly name: string;
  readonly at: Pixel;
}

export const halfWidth = (name: string) => 3 * Math.min(MAX_LABEL_LENGTH, name.length) + 2;

/** Each is moved up or down until it covers no earlier one, and into the rectangle. One far outside it is left off. */
export function labels(wanted: readonly Name[], within?: Rect): Marks {
  const between = (value: number, start: number, length: number, before: number, after: number) =>
    Math.max(start + before, Math.min(start + length - after, value));
  const clamped = ([x, y]: Pixel, half: number): Pixel =>
    within ? [between(x, within.x, within.width, half, half), between(y, within.y, within.height, 11, 4)] : [x, y];
  const placed: Name[] = [];
  for (const { name, at } of wanted) {
    if (Math.hypot(...clamped(at, 0).map((part, axis) => part - at[axis])) > 24) continue;
    const isClear = ([x, y]: Pixel) =>
      placed.every(
        (other) =>
          Math.abs(other.at[1] - y) >= 11 || Math.abs(other.at[0] - x) >= halfWidth(name) + halfWidth(other.name),
      );
    const clear = [0, 11, -11, 22, -22].map((down) => clamped([at[0], at[1] + down], halfWidth(name))).find(isClear);
    if (clear) placed.push({ name, at: clear });
  }
  return placed.map(({ at, name }) => label(at, name));
}

export interface KeyEntry {
  readonly name: string;
  readonly colour: string;
}

/** Swatches and their names, in centred columns under a figure that ends at `top`. */
export function keyBelow(top: number, entries: readonly KeyEntry[] = []): { marks: Marks; bottom: number } {
  const names = entries.map(({ name }) => truncated(name, 40));
  const width = 30 + 5.6 * Math.max(0, ...names.map(({ length }) => length));
  const columns = Math.min(entries.length, Math.floor(TEXT_WIDTH / width));
  const marks = entries.map(({ colour }, at) => {
    const x = (TEXT_WIDTH - columns * width) / 2 + (at % columns) * width + 8;
    const y = top + 6 + 15 * Math.floor(at / columns);
    return [box({ x, y, width: 12, height: 9 }, { fill: colour }), text([x + 17, y + 8], names[at])];
  });
  return { marks, bottom: entries.length > 0 ? top + 4 + 15 * Math.ceil(entries.length / columns) : top };
}

export interface Trace {
  readonly name: string;
  /** From the collar. */
  readonly points: readonly MapPoint[];
  readonly isPlanned?: boolean;
}

/** `place` gives NaN for a part of a hole that is not to be drawn. Each is named at the first part that is. */
export function traceMarks(
  traces: readonly Trace[],
  place: (point: MapPoint) => Pixel,
): { marks: Marks; names: Name[] } {
  const drawn = traces.flatMap(({ name, points, isPlanned }) => {
    const pixels = points.map(place);
    const first = pixels.find(([x]) => !Number.isNaN(x));
    if (!first) return [];
    const stroke = isPlanned ? PLANNED_HOLE_COLOUR : 'strong';
    const marks = [
      haloLines([pixels], { stroke, lineWidth: 1.3 }),
      first === pixels[0] && dots([first], 2, { fill: stroke, stroke: 'surface', lineWidth: 0.6 }),
    ];
    // On the side away from the end of the hole.
    const aside = (pixels.at(-1)![0] > first[0] ? -1 : 1) * (3 * name.length + 6);
    return [{ marks, name, at: [first[0] + aside, first[1] - 3] as const }];
  });
  return { marks: drawn.map(({ marks }) => marks), names: drawn };
}
