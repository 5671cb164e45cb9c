// Designs a tensor mesh from the stations. The constants are rules of thumb that trade resolution against cell count.
import { InputError } from '#engine/base/input-error';
import { inMetres } from '#engine/base/wording';
import { latticeOf } from './lattice';
import { growingWidths, MAX_CELLS_ALONG, total } from './mesh';
import { frameOf, intoFrame } from './mesh-frame';
import { rangeOf, spanOf, type Points, type Range } from './points';
import { coveredArea } from './surface';
import { blocksAmong, lineLayoutOf, profileBearing } from './survey-shape';

export interface MeshOptions {
  /** Width of the core's cells, in metres. */
  readonly cellSize?: number | null;
  /** Thickness of the top layer, in metres. */
  readonly topLayer?: number | null;
  /** The terrain clearance of the lowest survey, in metres, if all are airborne. */
  readonly flyingHeight?: number;
  /** Below the lowest ground, in metres. */
  readonly depth?: number | null;
  /** Pad with cells of the core's width, as the FFT operator needs. */
  readonly evenPadding?: boolean;
}

const MIN_COLUMNS_ACROSS = 32;
const MAX_CORE_COLUMNS = 90_000;
/** The thickness of continental crust, in metres. A deeper mesh would put crustal anomalies into the mantle. */
export const CRUSTAL_THICKNESS = 40_000;
/** The topographic relief is spanned by about the first number of layers, and by no more than the second. */
const [RELIEF_LAYERS, MAX_RELIEF_LAYERS] = [12, 48];
/** The top layer is at most this fraction of the mesh's depth, however wide the cells. */
const MAX_TOP_FRACTION = 1 / 40;
/** The expansion factor of layers that are still thinner than half the cell width. */
const THIN_LAYER_GROWTH = 1.25;
/** Expansion factors from one cell to the next. */
export const PADDING_GROWTH = 1.4;
const LAYER_GROWTH = 1.08;
const PREFERRED_SIZES = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];

/** The nearest of 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6 and 8 times a power of ten. */
export function roundSize(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size));
  const misfit = (round: number) => Math.abs(Math.log((round * decade) / size));
  return Number((decade * PREFERRED_SIZES.reduce((a, b) => (misfit(b) < misfit(a) ? b : a))).toPrecision(3));
}

/** The spacing of stations that lie on a square grid, at least a quarter full. */
function gridSpacing(stations: Points): number | undefined {
  const [east, north] = [latticeOf(stations.x), latticeOf(stations.y)];
  if (!east || !north || Math.abs(east.step / north.step - 1) > 1e-6) return undefined;
  return east.count * north.count <= 4 * stations.x.length ? east.step : undefined;
}

function paddingFor(cell: number, reach: number, even: boolean): number[] {
  if (even) return Array<number>(Math.ceil(reach / cell)).fill(cell);
  let count = 2;
  while (total(growingWidths(cell, PADDING_GROWTH, count)) < reach) count++;
  return growingWidths(cell, PADDING_GROWTH, count);
}

/** Uniform cells along one axis. */
interface Core {
  readonly start: number;
  readonly cell: number;
  readonly count: number;
}

const endOf = ({ start, cell, count }: Core) => start + count * cell;

function coreOver([low, high]: Range, cell: number): Core {
  const count = Math.ceil((high - low) / cell - 1e-6) + 1;
  if (count > MAX_CELLS_ALONG) {
    throw new InputError(`Cells of ${cell} m would make the mesh ${count} cells wide. Use a larger cell size.`);
  }
  return { start: (low + high - count * cell) / 2, cell, count };
}

/** Cells that grow from the cores on both sides and fill the gap between them exactly. */
function paddingBetween(gap: number, before: number, after: number): number[] {
  const [rising, falling] = [[before], [after]];
  const sum = () => total(rising) + total(falling) - before - after;
  while (sum() < gap) {
    const side = rising.at(-1)! <= falling.at(-1)! ? rising : falling;
    side.push(PADDING_GROWTH * side.at(-1)!);
  }
  return [...rising.slice(1), ...falling.slice(1).reverse()].map((width) => (width * gap) / sum());
}

/** Where blocks overlap along an axis, the earlier keeps its cells, which go on under the later. */
function horizontalAxis(wanted: readonly Core[], reach: number, even: boolean) {
  const cores: Core[] = [];
  for (let core of wanted) {
    const isNear = (other: Core) =>
      core.start < endOf(other) + 2 * core.cell && other.start < endOf(core) + 2 * core.cell;
    for (let at; (at = cores.findIndex(isNear)) >= 0;) {
      const [{ start, cell, count }] = cores.splice(at, 1);
      const [before, after] = [start - core.start, endOf(core) - start - count * cell].map((more) =>
        Math.max(0, Math.ceil(more / cell - 1e-6)),
      );
      core = { start: start - before * cell, cell, count: before + count + after };
    }
    cores.push(core);
  }
  cores.sort((a, b) => a.start - b.start);
  const [first, last] = [cores[0], cores.at(-1)!].map(({ cell }) => paddingFor(cell, reach, even));
  const inner = cores.flatMap(({ start, cell, count }, i) => [
    ...(i > 0 ? paddingBetween(start - endOf(cores[i - 1]), cores[i - 1].cell, cell) : []),
    ...Array<number>(count).fill(cell),
  ]);
  return { start: cores[0].start - total(first), widths: [...first.toReversed(), ...inner, ...last] };
}

/** Uniform layers through the relief, then layers that thicken as the resolution falls. */
function layersFor(relief: number, cell: number, depth: number, { topLayer, flyingHeight = 0 }: MeshOptions): number[] {
  const usual = cell / 2 < 2 * MAX_TOP_FRACTION * depth ? cell / 2 : roundSize(MAX_TOP_FRACTION * depth);
  const forRelief =
    relief > usual ? Math.min(usual, roundSize(Math.max(relief / RELIEF_LAYERS, usual / 4, flyingHeight / 2))) : usual;
  const thickness = topLayer ?? Math.max(forRelief, relief > 0 ? roundSize(relief / MAX_RELIEF_LAYERS) : 0);
  const count = Math.ceil(relief / thickness) + (thickness < cell / 2 ? 1 : 4);
  if (count > MAX_CELLS_ALONG)
    throw new InputError(`Layers of ${thickness} m would make the mesh ${count} cells high. Use a thicker top layer.`);
  const layers = Array<number>(count).fill(thickness);
  for (let [next, reached] = [thickness, total(layers)]; reached < relief + depth; reached += layers.at(-1)!) {
    next *= next < Math.min(cell / 2, depth / 10) ? THIN_LAYER_GROWTH : LAYER_GROWTH;
    layers.push(Math.max(thickness, Math.round(100 * next) / 100));
  }
  return layers;
}

/** In metres: a survey's width, or half its length if that is more. */
export function apertureOf({ x, y }: Points): number {
  const spans = [spanOf(x), spanOf(y)];
  return Math.max(Math.min(...spans), Math.max(...spans) / 2);
}

/** The core cell width, padding distance and depth that a block of stations needs, in metres. */
export function meshRequirementsOf(stations: Points, flyingHeight = 0) {
  const count = stations.x.length;
  const [width, length] = [spanOf(stations.x), spanOf(stations.y)].sort((a, b) => a - b);
  if (!(length > 0)) throw new InputError('The stations all lie at one place, so no mesh can be designed for them.');

  const [grid, lines] = [gridSpacing(stations), lineLayoutOf(stations)];
  const spacing = grid ?? Math.max(Math.sqrt(coveredArea(stations) / count), length / count);
  const finest = Math.max(Math.sqrt((width * length) / MAX_CORE_COLUMNS), length / 1000);
  const coarsest = length / MIN_COLUMNS_ACROSS;
  // Few stations can afford two cells to each; many would make that slow and gain little.
  const forStations = count > 2000 ? spacing : spacing / 2;
  // Lines resolve nothing across them finer than a quarter of their spacing, nor an aircraft than half its height.
  const forLines = lines && Math.max(lines.across / 4, Math.min(flyingHeight || forStations, lines.across / 2));
  const wanted = Math.max(finest, Math.min(coarsest, Math.max(forLines ?? forStations, flyingHeight / 2)));
  const onGrid = grid && (grid >= finest ? grid / Math.ceil(grid / coarsest) : grid * Math.ceil(finest / grid));
  const aperture = apertureOf(stations);
  const layout = lines ? `lines about ${inMetres(lines.across)} apart` : `stations about ${inMetres(spacing)} apart`;
  return {
    spacing: lines ? lines.across / 2 : spacing,
    cell: onGrid ?? roundSize(wanted),
    padding: aperture / 5,
    depth: Math.min(CRUSTAL_THICKNESS, aperture / 2),
    reason: `for ${layout}${flyingHeight > 0 ? `, flown ${inMetres(flyingHeight)} up` : ''}`,
  };
}

/** The rotation, within ±45°, that aligns a mesh with a single profile, and the axis that then runs across it. */
function profileFrame(blocks: readonly Points[]) {
  const bearing = blocks.length === 1 ? profileBearing(blocks[0]) : undefined;
  if (bearing === undefined) return undefined;
  const turn = Number((bearing - 90 * Math.round(bearing / 90)).toFixed(1));
  return { rotation: Math.abs(turn) < 1 ? 0 : turn, across: Math.round(bearing / 90) % 2 };
}

/**
 * A mesh for a survey: a core under each block of stations, padding around them, and layers from the highest ground
 * down. Isolated stations are ignored. A single profile gets a 2.5-D mesh: one cell across, as long as the profile.
 */
export function designMesh(stations: Points, ground: Range, options: MeshOptions = {}) {
  const onMap = blocksAmong(stations);
  const profile = profileFrame(onMap);
  const frame = { origin: [rangeOf(onMap[0].x)[0], rangeOf(onMap[0].y)[0], 0], rotation: profile?.rotation } as const;
  const blocks = onMap.map((block) => intoFrame(frame, block));
  // Deviations from a straight line must not count as area when the station spacing is estimated.
  const straightened = (block: Points) => ({ ...block, [profile!.across ? 'y' : 'x']: block.x.map(() => 0) });
  const needs = blocks.map((block) => meshRequirementsOf(profile ? straightened(block) : block, options.flyingHeight));
  const [padding, neededDepth] = (['padding', 'depth'] as const).map((key) => Math.max(...needs.map((of) => of[key])));
  const cells = needs.map(({ cell }) => options.cellSize ?? cell);
  const depth = options.depth ?? neededDepth;
  const length = roundSize(Math.max(spanOf(blocks[0].x), spanOf(blocks[0].y)));
  const [east, north] = (['x', 'y'] as const).map((name, axis) => {
    const ranges = blocks.map((block) => rangeOf(block[name]));
    if (axis === profile?.across) return { start: (ranges[0][0] + ranges[0][1] - length) / 2, widths: [length] };
    const cores = ranges.map((range, i) => coreOver(range, cells[i]));
    return horizontalAxis(cores, padding, options.evenPadding ?? false);
  });
  const dz = layersFor(ground[1] - ground[0], cells[0], depth, options);
  const origin = [...frameOf(frame).toMap(east.start, north.start), ground[1]] as const;

  const padded = total(paddingFor(cells[0], padding, options.evenPadding ?? false));
  const usualDepth =
    depth === CRUSTAL_THICKNESS ? 'about the thickness of the crust' : 'about half the width of the survey';
  const sentences = [
    `Core cells are ${inMetres(cells[0])} wide, ${options.cellSize ? 'as asked' : needs[0].reason}, with ${inMetres(padded)} of padding on each side.`,
    blocks.length > 1 &&
      `The stations lie in ${blocks.length} blocks far apart, so each has a core of its own, with padding between.`,
    profile &&
      `The stations lie on one line, so the model is a profile: its cells reach ${inMetres(length / 2)} to each side, and volumes and masses are for that strike length.`,
    `Layers start ${inMetres(dz[0])} thick and reach ${inMetres(total(dz) - ground[1] + ground[0])} below the lowest ground, ${options.depth ? 'as asked' : usualDepth}.`,
  ];
  return {
    mesh: { origin, dx: east.widths, dy: north.widths, dz, ...(frame.rotation ? { rotation: frame.rotation } : {}) },
    /** What was chosen and why, for the user. */
    reason: sentences.filter(Boolean).join(' '),
  };
}
