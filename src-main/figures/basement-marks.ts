// The basement on maps, in sections and in 3-D, for the window and the report.
import { groupsBy } from '#engine/base/partition';
import { nodeAt, type Grid } from '#engine/geometry/grid';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf, type Range } from '#engine/geometry/points';
import type { BasementGridName, BasementSurface, WellFit } from '#main/contract/basement';
import { sequentialScale, type ColourScale } from './colour-scale';
import { dots, haloLines, label, line, lines, type Marks, type Pixel } from './display-list';
import type { Shell } from './isosurface';
import { gridValueAt } from './map-grid';
import type { SectionLine } from './section-line';

export const BASEMENT_INK = { fill: '#e3b95c', range: '#2f7fd1', layer: '#6cc3d5', outcrop: '#b5462f' };

/** With more wells in a figure, their names would hide it. */
const MAX_NAMED = 20;
const SECTION_STEPS = 300;

export function basementGrid({ findings, grids }: BasementSurface, name: BasementGridName): Grid {
  const values = name === 'range' ? grids.high.map((high, node) => high - grids.low[node]) : grids[name];
  return { ...findings.shape, values };
}

/** Deep is dark, whether the grid is of depths or of elevations. */
export function basementScale(name: BasementGridName, range: Range): ColourScale {
  if (name !== 'depth' && name !== 'range') return sequentialScale(range);
  const { table, ...scale } = sequentialScale([0, range[1]]);
  const last = table.length / 3 - 1;
  return { ...scale, table: table.map((_, at) => table[3 * (last - Math.floor(at / 3)) + (at % 3)]) };
}

export function deepestPoint({ findings: { shape }, grids: { depth, elevation } }: BasementSurface) {
  const node = depth.indexOf(rangeOf(depth)[1]);
  return [...nodeAt(shape, node % shape.columns, Math.floor(node / shape.columns)), elevation[node]] as const;
}

/** The elevations that a picture of it must span. */
export function heightsOf({ grids: { top, low } }: BasementSurface): Range {
  const [[bottom], [, highest]] = [rangeOf(low), rangeOf(top)];
  return [bottom - (0.08 * (highest - bottom) || 1), highest];
}

/** Two triangles in each cell, facing up. */
export function surfaceShell({ findings: { shape }, grids }: BasementSurface): Shell {
  const { columns, rows } = shape;
  const positions = new Float64Array(3 * columns * rows);
  const triangles: number[] = [];
  grids.elevation.forEach((z, node) => {
    const [i, j] = [node % columns, Math.floor(node / columns)];
    positions.set([...nodeAt(shape, i, j), z], 3 * node);
    if (i > 0 && j > 0) triangles.push(node - columns - 1, node - columns, node, node - columns - 1, node, node - 1);
  });
  return { positions, triangles: Uint32Array.from(triangles) };
}

type PlacedWell = Pick<WellFit, 'name' | 'reached'> & { readonly at: Pixel };

/** Solid where a well reached the basement, and open where it stopped short. */
function wellSymbols(wells: readonly PlacedWell[], nameAt = ({ at }: PlacedWell) => at): Marks {
  const radius = wells.length > 200 ? 1.1 : 3.2;
  const places = (isReached: boolean) => wells.filter(({ reached }) => reached === isReached).map(({ at }) => at);
  return [
    dots(places(true), radius, { fill: 'strong', stroke: 'surface', lineWidth: radius / 3 }),
    dots(places(false), radius, { fill: 'surface', stroke: 'strong', lineWidth: radius / 3 }),
    wells.length <= MAX_NAMED && wells.map((well) => label([nameAt(well)[0], nameAt(well)[1] - 6], well.name)),
  ];
}

export const wellMarks = (
  wells: readonly Pick<WellFit, 'name' | 'x' | 'y' | 'reached'>[],
  toPixel: (point: PlanPoint) => Pixel,
) => wellSymbols(wells.map((well) => ({ ...well, at: toPixel([well.x, well.y]) })));

/** The rings, lines or lone points of an input of outcrop or faults. */
export function partsIn({ x, y, part }: Readonly<Record<string, Float64Array | undefined>>): PlanPoint[][] {
  return groupsBy(part!.length, (i) => part![i]).map((rows) => rows.map((i) => [x![i], y![i]]));
}

export function traceLines(role: string, parts: readonly PlanPoint[][], toPixel: (point: PlanPoint) => Pixel): Marks {
  const placed = parts.map((part) => part.map((point) => toPixel(point)));
  const stroke = role === 'faults' ? 'strong' : BASEMENT_INK.outcrop;
  return [
    haloLines(placed, { stroke, lineWidth: 1.6 }),
    dots(placed.filter(({ length }) => length === 1).flat(), 2, { fill: stroke, stroke: 'surface', lineWidth: 0.6 }),
  ];
}

/**
 * The fill, the known layers, the range and the surface along a line, with the wells within `corridor` metres of it.
 * `toPixel` takes a distance along the line and an elevation.
 */
export function sectionMarks(
  { findings: { shape, wells }, grids, layers }: BasementSurface,
  path: SectionLine,
  corridor: number,
  toPixel: (distance: number, elevation: number) => Pixel,
): Marks {
  const distances = Array.from({ length: SECTION_STEPS + 1 }, (_, step) => (step * path.length) / SECTION_STEPS);
  const along = (values: Float64Array) =>
    distances.map((distance) => toPixel(distance, gridValueAt({ ...shape, values }, ...path.pointAt(distance))));
  const [top, floor, low, high] = [grids.top, grids.elevation, grids.low, grids.high].map(along);
  const bases = layers.map(({ base }) => along(base));
  // A bent line may leave the grid and come back.
  let gaps = 0;
  const stretches = top.map(([, y]) => (Number.isNaN(y) ? (gaps++, -1) : gaps));
  const runs = groupsBy(top.length, (step) => stretches[step]).filter(([first]) => stretches[first] >= 0);
  const curves = (pixels: readonly Pixel[]) => runs.map((steps) => steps.map((step) => pixels[step]));
  const band = (upper: readonly Pixel[], lower: readonly Pixel[], fill: string, opacity: number) =>
    curves(upper).map((edge, run) =>
      line([...edge, ...curves(lower)[run].reverse()], { fill, opacity, stroke: undefined }),
    );
  const near = wells.flatMap((well) => {
    const { distance, offset } = path.nearest(well.x, well.y);
    const [collar, at] = [well.top, well.top - well.drilled].map((z) => toPixel(distance, z));
    return offset <= corridor ? { ...well, collar, at } : [];
  });
  return [
    band(bases.at(-1) ?? top, floor, BASEMENT_INK.fill, 0.55),
    bases.map((base, i) => [
      band(bases[i - 1] ?? top, base, BASEMENT_INK.layer, i % 2 ? 0.3 : 0.5),
      lines(curves(base)),
    ]),
    band(high, low, BASEMENT_INK.range, 0.4),
    lines(curves(top), { stroke: 'text', lineWidth: 1 }),
    lines(curves(floor), { lineWidth: 1.6 }),
    near.length <= MAX_NAMED && haloLines(near.map(({ collar, at }) => [collar, at])),
    wellSymbols(near, ({ at: [x, y] }) => [x, y + 20]),
  ];
}

/** Wells within this distance of a section are drawn on it: less where they are many, as soundings are. */
export const corridorOf = ({ findings: { shape, wells } }: BasementSurface, { length }: SectionLine) =>
  wells.length > 200 ? shape.spacing[0] / 2 : 0.03 * length;
