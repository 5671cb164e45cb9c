import { cellAt, edgesOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { rangeOf, type Points, type Range } from '#engine/geometry/points';
import { COMPONENTS } from '#main/contract/quantities';
import { onSection } from '#main/figures/arrows';
import { bottomAxis, leftAxis, padded } from '#main/figures/axes';
import { corridorOf, sectionMarks } from '#main/figures/basement-marks';
import { box as frameMark, type Pixel } from '#main/figures/display-list';
import { gridValueAt } from '#main/figures/map-grid';
import { numberText, roundTicks } from '#main/figures/number-text';
import { bearingOf, compassPoint } from '#main/figures/section-line';
import type { Ink } from '#window/state/theme';
import { clipped, dot, paintMarks, plotOf, stroke, write, type Box, type Context } from '../canvas/canvas';
import { paintDots, paintPaths } from '../canvas/paint-paths';
import { paintModelSlice } from '../canvas/paint-slice';
import type { Drawable } from '../data/drawable';
import type { LinkedViews } from '../data/linked-views';
import { cutFaces } from './cut-faces';
import type { SectionLayout } from './section-layout';

/** Holes within this fraction of the section's length are drawn on it. */
export const CORRIDOR = 0.05;

/** Enough for a picture made for print. */
const STEPS_PER_PIXEL = 3;

/** The map position under each of some equal steps across the plot. */
function stepsAcross({ model, line, distanceAt }: SectionLayout, count = Math.ceil(model.width / 2)) {
  return Array.from({ length: count }, (_, i) => {
    const x = model.left + (model.width * (i + 0.5)) / count;
    return { x, at: line.pointAt(distanceAt(x)) };
  });
}

/** The surface stations within half a station spacing of the line. */
function stationsOn({ line, xOf }: SectionLayout, drawable: Drawable): { i: number; x: number }[] {
  const { x, y } = drawable.stations ?? { x: [], y: [] };
  const reach = 0.5 * (drawable.grid('observed')?.stationSpacing ?? CORRIDOR * line.length);
  const inHoles = new Set(drawable.holeRows.flat());
  const near = [];
  for (let i = 0; i < x.length && x.length <= 200_000; i++) {
    const { distance, offset } = line.nearest(x[i], y[i]);
    if (offset <= reach && distance > 0 && distance < line.length && !inHoles.has(i))
      near.push({ i, x: xOf(distance) });
  }
  return near;
}

/** The frame of a plot, with its vertical axis. */
function paintAxis(context: Context, ink: Ink, box: Box, title: string, range: Range, ticks: number[]): void {
  const plot = plotOf(box, [0, 1], range);
  paintMarks(context, ink, [frameMark(plot.rect), leftAxis(plot, '', ticks)]);
  write(context, ink, title, [box.left - 50, box.top + box.height / 2], { angle: -90 });
}

function paintProfile(
  context: Context,
  ink: Ink,
  layout: SectionLayout,
  drawable: Drawable,
  near: readonly { i: number; x: number }[],
): void {
  const { data: box } = layout;
  const steps = stepsAcross(layout);
  const curves = (['observed', 'predicted'] as const).map((name) => {
    const [grid, readings] = [drawable.grid(name), drawable.readings(name)];
    if (grid) return steps.map(({ x, at }) => [x, gridValueAt(grid, ...at)]);
    return readings ? near.map(({ i, x }) => [x, readings[i]]).sort((a, b) => a[0] - b[0]) : [];
  });
  const dots = near.map(({ i, x }) => [x, drawable.stations!.observed[i]]);
  const [low, high] = rangeOf([...curves.flat(), ...dots].map(([, value]) => value));
  const range = padded([low, high], 5 / (box.height - 10));
  const yOf = (value: number) => box.top + (box.height * (range[1] - value)) / (range[1] - range[0]);
  const [observed, predicted, marks] = [...curves, dots].map((curve) =>
    curve.map(([x, value]): Pixel => [x, yOf(value)]),
  );
  clipped(context, box, () => {
    stroke(context, [observed], ink.text, 1.2);
    for (const mark of marks) dot(context, mark, marks.length > box.width / 4 ? 1 : 2, ink.text);
    stroke(context, [predicted], ink.warning, 1.6, [5, 3]);
  });
  const { component = 'gz' } = drawable.survey ?? {};
  const title = drawable.survey ? `${component === 'gz' ? '' : `${component}, `}${COMPONENTS[component].unit}` : '';
  paintAxis(context, ink, box, title, range, low <= high ? roundTicks(low, high, Math.max(3, box.height / 30)) : []);
  // The key goes beside the plot if there is room, and else where the curve is lower.
  const topOf = (part: readonly Pixel[]) => rangeOf(part.map(([, y]) => y))[0];
  const third = Math.ceil(observed.length / 3);
  const inside =
    topOf(observed.slice(0, third)) > topOf(observed.slice(-third)) + 8 ? box.left + 96 : box.left + box.width - 26;
  const right = layout.spare > 80 && low <= high ? box.left + box.width + 78 : inside;
  if (predicted.length > 0 && low <= high)
    write(context, ink, '- - predicted', [right, box.top + 22], { align: 'right', colour: ink.warning });
  const absence =
    drawable.holeRows.length > 0 ? 'Readings are drawn down holes near the line' : 'No readings along this line';
  write(context, ink, low <= high ? '— observed' : absence, [right, box.top + 10], {
    align: 'right',
  });
}

function paintMeshLines(context: Context, ink: Ink, layout: SectionLayout, drawable: Drawable): void {
  const { mesh } = drawable.window!;
  const { east, north, elevation } = edgesOf(mesh);
  const { model: box, yOf } = layout;
  const steps = stepsAcross(layout, Math.ceil(box.width));
  const columns = steps
    .map(({ at }) => frameOf(mesh).toMesh(...at))
    .map(([x, y]) => cellAt(north, y) * east.length + cellAt(east, x));
  const uprights = steps
    .filter((_, i) => columns[i] !== columns[i - 1])
    .map(({ x }): Pixel[] => [
      [x, yOf(elevation[0])],
      [x, yOf(elevation.at(-1)!)],
    ]);
  stroke(
    context,
    [
      ...uprights,
      ...Array.from(elevation, (z): Pixel[] => [
        [box.left, yOf(z)],
        [box.left + box.width, yOf(z)],
      ]),
    ],
    `${ink.strong}70`,
    0.6,
  );
}

/** How far from its hole the largest downhole reading is plotted, in pixels. */
const DOWNHOLE_AMPLITUDE = 36;

/** Every station down a hole, and beside those of the chosen survey its readings, with positive to the right. */
function paintBoreholes(context: Context, ink: Ink, layout: SectionLayout, drawable: Drawable): void {
  const place = ({ x, y, z }: Points, i: number) => layout.place([x[i], y[i], z[i]], CORRIDOR * layout.line.length);
  for (const hole of drawable.boreholes) {
    const pixels = Array.from(hole.x, (_, i) => place(hole, i));
    stroke(context, [pixels], ink.frame);
    for (const pixel of pixels) dot(context, pixel, 1.8, ink.strong, ink.surface);
  }
  const { stations, holeRows } = drawable;
  if (!stations || holeRows.length === 0) return;
  const [, peak] = rangeOf(holeRows.flat().map((i) => Math.abs(stations.observed[i])));
  const profiles = (values: Float64Array) =>
    holeRows.map((rows) =>
      rows.map((i): Pixel => [
        place(stations, i)[0] + (DOWNHOLE_AMPLITUDE * values[i]) / (peak || 1),
        place(stations, i)[1],
      ]),
    );
  stroke(context, profiles(stations.observed), `${ink.surface}c0`, 3.5);
  stroke(context, profiles(stations.observed), ink.text, 1.2);
  if (stations.predicted) stroke(context, profiles(stations.predicted), ink.warning, 1.6, [5, 3]);
}

function paintModel(
  context: Context,
  ink: Ink,
  layout: SectionLayout,
  drawable: Drawable,
  linked: LinkedViews,
  near: readonly { i: number; x: number }[],
): void {
  const { model: box, line, xOf, yOf, elevationAt } = layout;
  const { probe, ground, stations } = drawable;
  const [top, bottom] = [elevationAt(box.top), elevationAt(box.top + box.height)];
  clipped(context, box, () => {
    if (probe) {
      const places = stepsAcross(layout, Math.ceil(STEPS_PER_PIXEL * box.width)).map(({ at }) => at);
      const cellOnPage = (u: number, v: number) => {
        const at = places[Math.floor(u * places.length)];
        return at ? probe.cellAt(at[0], at[1], top + v * (bottom - top)) : -1;
      };
      paintModelSlice(context, ink, { box, drawable, linked }, cellOnPage, (vector, x) =>
        onSection(line.legAt(layout.distanceAt(x)))(vector),
      );
    }
    const { basement } = drawable.dataset;
    if (basement)
      paintMarks(
        context,
        ink,
        sectionMarks(basement, line, corridorOf(basement, line), (distance, z) => [xOf(distance), yOf(z)]),
      );
    if (drawable.isMeshEdited) paintMeshLines(context, ink, layout, drawable);
    if (ground) stroke(context, [stepsAcross(layout).map(({ x, at }) => [x, yOf(ground(...at))])], ink.success, 1.6);
    for (const { i, x } of near.length < box.width / 8 ? near : [])
      dot(context, [x, yOf(stations!.z[i]) - 1], 1.8, ink.strong);
    stroke(
      context,
      line.legs.slice(1).map(({ start }) => [
        [xOf(start), box.top],
        [xOf(start), box.top + box.height],
      ]),
      ink.frame,
      1,
      [3, 3],
    );
    paintBoreholes(context, ink, layout, drawable);
    paintPaths(
      context,
      ink,
      cutFaces(linked.sectionPaths, line),
      (point) => layout.place(point, CORRIDOR * line.length),
      linked.scale,
      -7,
    );
    paintDots(context, ink, linked.dots, (point) => layout.place(point, CORRIDOR * line.length));
  });
  const [unit, size] = Math.max(top, -bottom) >= 10_000 ? ['km', 1000] : ['m', 1];
  const range: Range = [bottom / size, top / size];
  paintAxis(context, ink, box, `Elevation, ${unit}`, range, roundTicks(...range, box.height / 36));
}

export function paintSection(
  context: Context,
  ink: Ink,
  layout: SectionLayout,
  drawable: Drawable,
  linked: LinkedViews,
): void {
  const { model: box, data, line, xOf, distanceAt, perMetre } = layout;
  const near = stationsOn(layout, drawable);
  paintProfile(context, ink, layout, drawable, near);
  paintModel(context, ink, layout, drawable, linked, near);

  // A line along a map axis is marked in map coordinates, and any other in distance.
  const [leg] = line.legs;
  const axis = line.legs.length > 1 ? -1 : [leg.east, leg.north].findIndex((part) => part > 1 - 1e-9);
  const start = leg.from[axis] ?? 0;
  const [right, bottom] = [box.left + box.width, box.top + box.height];
  const span: Range = [start + distanceAt(box.left), start + distanceAt(right)];
  // The axis's title takes the right-hand end.
  const ticks = roundTicks(...span, box.width / 100).filter((tick) => xOf(tick - start) < right - 96);
  paintMarks(context, ink, bottomAxis(plotOf(box, span, [0, 1]), '', ticks));
  write(context, ink, ['Distance, m', 'Easting, m', 'Northing, m'][axis + 1], [right, bottom + 11], {
    align: 'right',
    isBold: true,
  });
  const last = line.legs.at(-1)!;
  const writeBearing = (bearing: number, x: number, align: CanvasTextAlign) =>
    write(context, ink, compassPoint(bearing), [x, data.top + 10], { align, isBold: true, colour: ink.strong });
  writeBearing(bearingOf(leg.to, leg.from), box.left + 6, 'left');
  writeBearing(bearingOf(last.from, last.to), right - 5, 'right');
  const exaggeration = perMetre[1] / perMetre[0];
  if (Math.abs(exaggeration - 1) > 0.01)
    write(context, ink, `Vertical × ${numberText(exaggeration, 2)}`, [right - 6, bottom - 10], { align: 'right' });
}
