// Edits of a mesh. Each changes only the axes that it is about, so that cells split by hand on the others stay.
import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { integerText } from '#engine/base/wording';
import { cellCount, coreOf, growingWidths, MAX_CELLS, MAX_CELLS_ALONG, total, type Mesh } from './mesh';
import { PADDING_GROWTH } from './mesh-design';
import { frameOf, intoFrame, type PlanPoint } from './mesh-frame';
import { rangeOf, type Points } from './points';

type Pair = readonly [across: number, along: number];

/** A mesh in the terms in which it is edited. Lengths are in metres, and pairs follow the mesh's own east and north. */
export interface MeshLayout {
  /** Of the core, on the map. */
  readonly centre: PlanPoint;
  readonly size: Pair;
  readonly cell: Pair;
  readonly rotation: number;
  /** The smallest padding distance on any side. */
  readonly padding: number;
  readonly paddingGrowth: number;
  readonly top: number;
  /** From the top. */
  readonly depth: number;
  /** Of the first layers, of which there are `evenLayers`. Each one below is `growth` times the one above. */
  readonly thickness: number;
  readonly evenLayers: number;
  readonly growth: number;
}

export type MeshAxis = 'dx' | 'dy' | 'dz';
export type CellEdit = 'add' | 'split' | 'remove';

const rounded = (value: number, decimals = 6) => Number(value.toFixed(decimals));

function partsOf(widths: readonly number[]) {
  const [start, end] = coreOf(widths);
  return { before: widths.slice(0, start), core: widths.slice(start, end), after: widths.slice(end) };
}

const coreCentreOf = (widths: readonly number[]) => total(partsOf(widths).before) + total(partsOf(widths).core) / 2;

export function layoutOf(mesh: Mesh): MeshLayout {
  const { origin, dx, dy, dz } = mesh;
  const [east, north] = [partsOf(dx), partsOf(dy)];
  const evenLayers =
    Math.max(
      0,
      dz.findIndex((thickness) => thickness > 1.001 * dz[0]),
    ) || dz.length;
  const growing = dz.length - evenLayers;
  return {
    centre: frameOf(mesh).toMap(origin[0] + coreCentreOf(dx), origin[1] + coreCentreOf(dy)),
    size: [rounded(total(east.core)), rounded(total(north.core))],
    cell: [medianOf(east.core), medianOf(north.core)],
    rotation: mesh.rotation ?? 0,
    padding: rounded(Math.min(...[east.before, east.after, north.before, north.after].map(total))),
    paddingGrowth: east.before.length > 0 ? rounded(dx[0] / dx[1], 2) : PADDING_GROWTH,
    top: origin[2],
    depth: rounded(total(dz)),
    thickness: dz[0],
    evenLayers: growing > 0 ? evenLayers : 1,
    growth: growing > 0 ? Math.max(1, rounded((dz[dz.length - 1] / dz[0]) ** (1 / growing), 2)) : 1,
  };
}

function requireCount(count: number): number {
  if (count > MAX_CELLS_ALONG)
    throw new InputError(`That would put more than ${MAX_CELLS_ALONG} cells along one axis. Use larger cells.`);
  return count;
}

/** The fewest expanding widths that cover `reach`, or unless `mustCover`, those whose sum is nearest to it. */
function widthsToCover(width: number, factor: number, reach: number, mustCover: boolean): number[] {
  const widths = growingWidths(width, factor, MAX_CELLS_ALONG + 1);
  let count = 0;
  for (let sum = 0; sum + (mustCover ? 1e-6 : widths[count] / 2) < reach; count++) sum += widths[requireCount(count)];
  return widths.slice(0, count);
}

export function withinLimits(mesh: Mesh): Mesh {
  const lengths = [...mesh.origin, total(mesh.dx), total(mesh.dy), total(mesh.dz)];
  if (!lengths.every((metres) => Math.abs(metres) < 1e9))
    throw new InputError('That mesh would reach far beyond the Earth. Its position and lengths are in metres.');
  for (const widths of [mesh.dx, mesh.dy, mesh.dz]) requireCount(widths.length);
  if (cellCount(mesh) > MAX_CELLS) {
    const [cells, limit] = [cellCount(mesh), MAX_CELLS].map(integerText);
    throw new InputError(`That would make ${cells} cells, and the limit is ${limit}. Use larger cells.`);
  }
  return mesh;
}

function requireValidLayout({ size, cell, depth, thickness, padding, growth, paddingGrowth }: MeshLayout): void {
  if (![...size, ...cell, depth, thickness].every((length) => length >= 0.01) || !(padding >= 0))
    throw new InputError('Sizes, thickness and depth must be at least 0.01 m, and padding cannot be negative.');
  if (![growth, paddingGrowth].every((factor) => factor >= 1 && factor <= 3))
    throw new InputError('Layer growth and padding growth must be factors from 1 to 3.');
}

/** The core is rounded to whole cells, and padding and depth reach at least as far as asked. */
export function withLayout(mesh: Mesh, changes: Partial<MeshLayout>): Mesh {
  const before = layoutOf(mesh);
  const layout = { ...before, ...changes };
  requireValidLayout(layout);
  const { centre, size, cell, rotation, thickness } = layout;
  const isChanged = (...keys: (keyof MeshLayout)[]) => keys.some((key) => layout[key] !== before[key]);

  const [dx, dy] = [mesh.dx, mesh.dy].map((widths, axis) => {
    const isKept = size[axis] === before.size[axis] && cell[axis] === before.cell[axis];
    if (isKept && !isChanged('padding', 'paddingGrowth')) return widths;
    const count = requireCount(Math.max(2, Math.round(size[axis] / cell[axis])));
    const padding = widthsToCover(cell[axis], layout.paddingGrowth, layout.padding, 'padding' in changes);
    return [
      ...padding.toReversed(),
      ...(isKept ? partsOf(widths).core : Array<number>(count).fill(cell[axis])),
      ...padding,
    ];
  });

  let { dz } = mesh;
  if (isChanged('depth', 'thickness', 'evenLayers', 'growth')) {
    // The uniform layers span the relief, so more are needed if they are thinner.
    const wanted =
      changes.evenLayers ?? (before.evenLayers > 1 ? (before.evenLayers * before.thickness) / thickness : 1);
    const count = requireCount(Math.max(1, Math.ceil(Math.min(wanted, layout.depth / thickness) - 1e-6)));
    dz = [
      ...Array<number>(count).fill(thickness),
      ...widthsToCover(thickness, layout.growth, layout.depth - count * thickness, 'depth' in changes),
    ];
  }
  const [east, north] = frameOf({ origin: [...centre, 0], rotation }).toMap(
    centre[0] - coreCentreOf(dx),
    centre[1] - coreCentreOf(dy),
  );
  return withinLimits({
    origin: [rounded(east), rounded(north), layout.top],
    dx,
    dy,
    dz,
    ...(rotation !== 0 && { rotation }),
  });
}

/** A mesh from its layout alone. */
export function meshOf(layout: MeshLayout): Mesh {
  const placeholder = [1e-3, 1e-3];
  return withLayout({ origin: [0, 0, 0], dx: placeholder, dy: placeholder, dz: placeholder }, layout);
}

/** Adds a copy of a column, row or layer, halves it or removes it. The cells after it move, and the origin stays. */
export function editCells(mesh: Mesh, axis: MeshAxis, index: number, edit: CellEdit): Mesh {
  const width = mesh[axis][index];
  if (width === undefined) throw new InputError(`Choose a number from 1 to ${mesh[axis].length}.`);
  if (edit === 'remove' && mesh[axis].length === 1) throw new InputError('The last one cannot be removed.');
  if (edit === 'split' && width < 0.02) throw new InputError('A cell cannot be thinner than 0.01 m.');
  const widths = { add: [width, width], split: [width / 2, width / 2], remove: [] }[edit];
  return withinLimits({ ...mesh, [axis]: mesh[axis].toSpliced(index, 1, ...widths) });
}

const CORNER_SIGNS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];

/** The core's corners on the map, anticlockwise from its own south-west. */
export function coreCorners(mesh: Mesh): PlanPoint[] {
  const { centre, size, rotation } = layoutOf(mesh);
  const { toMap } = frameOf({ origin: [...centre, 0], rotation });
  return CORNER_SIGNS.map(([u, v]) => toMap(centre[0] + (u * size[0]) / 2, centre[1] + (v * size[1]) / 2));
}

/** Moves one of `coreCorners` as near to a point as whole cells allow. The opposite corner stays. */
export function dragCorner(mesh: Mesh, corner: number, to: PlanPoint): Mesh {
  const { cell, rotation } = layoutOf(mesh);
  const fixed = coreCorners(mesh)[(corner + 2) % 4];
  const { toMap, toMesh } = frameOf({ origin: [...fixed, 0], rotation });
  const signs = CORNER_SIGNS[corner];
  const [across, along] = toMesh(...to).map(
    (end, axis) => cell[axis] * Math.max(2, Math.round((signs[axis] * (end - fixed[axis])) / cell[axis])),
  );
  const centre = toMap(fixed[0] + (signs[0] * across) / 2, fixed[1] + (signs[1] * along) / 2);
  return withLayout(mesh, { centre, size: [across, along] });
}

/** With its core fitted around the stations, at this rotation. */
export function withCoreAround(mesh: Mesh, stations: Points, rotation = mesh.rotation ?? 0): Mesh {
  const { cell } = layoutOf(mesh);
  const frame = { origin: mesh.origin, rotation };
  const { x, y } = intoFrame(frame, stations);
  const [across, along] = [rangeOf(x), rangeOf(y)].map(([low, high], axis) => ({
    middle: (low + high) / 2,
    size: cell[axis] * (Math.ceil((high - low) / cell[axis] - 1e-3) + 1),
  }));
  const centre = frameOf(frame).toMap(across.middle, along.middle);
  return withLayout(mesh, { centre, size: [across.size, along.size], rotation });
}
