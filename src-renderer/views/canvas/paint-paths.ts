import { cssColour, type ColourScale } from '#main/figures/colour-scale';
import type { Pixel } from '#main/figures/display-list';
import type { Dot, Path, SpacePoint } from '#window/state/overlays';
import type { Ink } from '#window/state/theme';
import { dot, stroke, write, type Context } from './canvas';

/** Paths that start within about this many metres share a collar. */
const ONE_COLLAR = 5;
const LINE_HEIGHT = 13;
/** The most labels stacked where holes from one collar also end together. */
const MOST_ROWS = 6;

const collarOf = ({ points }: Path) => points[0]?.map((metres) => Math.round(metres / ONE_COLLAR)).join();

/** Each has a dark and a light rim, so that it shows on any map or model. */
export function paintDots(context: Context, ink: Ink, dots: readonly Dot[], place: (point: SpacePoint) => Pixel): void {
  for (const { at, colour } of dots) {
    const pixel = place(at);
    if (Number.isNaN(pixel[1])) continue;
    dot(context, pixel, 4.5, ink.strong, ink.surface);
    dot(context, pixel, 3.3, `rgb(${colour.join()})`);
  }
}

/** `place` gives NaN for a point that this view leaves out. With no scale, the paths are only faint lines. */
export function paintPaths(
  context: Context,
  ink: Ink,
  paths: readonly Path[],
  place: (point: SpacePoint) => Pixel,
  scale?: ColourScale,
  /** How far above a path's start its label is, in pixels. */
  rise = 8,
): void {
  const labels: { text: string; at: Pixel; width: number; colour: string }[] = [];
  const starting = new Map<string, number>();
  for (const path of paths) if (path.label) starting.set(collarOf(path), (starting.get(collarOf(path)) ?? 0) + 1);
  for (const path of paths) {
    const { points, values, colour = ink.strong, label } = path;
    const line = points.map(place);
    stroke(context, [line], scale ? colour : `${colour}66`, scale ? 1.3 : 1);
    const valued = scale
      ? line
          .slice(1)
          .flatMap((end, i) => (Number.isNaN(values?.[i] ?? NaN) ? [] : [{ ends: [line[i], end], value: values![i] }]))
      : [];
    if (valued.length > 0)
      stroke(
        context,
        valued.map(({ ends }) => ends),
        colour,
        6,
      );
    for (const { ends, value } of valued) stroke(context, [ends], cssColour(scale!, value), 4);
    const first = line.find(([, y]) => !Number.isNaN(y));
    if (!first || !label) continue;
    // A hole that comes near only part-way down has no collar here.
    if (first === line[0]) dot(context, first, 2.5, colour, ink.surface);
    const isShared = starting.get(collarOf(path))! > 1;
    const anchor = isShared ? line.findLast(([, y]) => !Number.isNaN(y))! : first;
    const [x, width] = [anchor[0] + 6, context.measureText(label).width + 3];
    const isFree = (y: number) =>
      labels.every(({ at, width: other }) => Math.abs(at[1] - y) > 12 || x > at[0] + other || at[0] > x + width);
    // Labels stack away from the edge of a section: up from a hole's end, and down if `rise` is negative.
    const [start, way] = isShared ? [8, 1] : [rise, Math.sign(rise)];
    const rows = Array.from({ length: isShared ? MOST_ROWS : 3 }, (_, row) => start + way * row * LINE_HEIGHT);
    const y = rows.map((above) => anchor[1] - above).find(isFree);
    if (y !== undefined) labels.push({ text: label, at: [x, y], width, colour });
  }
  for (const { text, at, colour } of labels) write(context, ink, text, at, { align: 'left', colour });
}
