import { InputError } from '../input-error';
import { latticeOf } from './lattice';
import { growingWidths, MAX_CELLS_ALONG, total, type Mesh } from './mesh';
import { rangeOf, spanOf, type Points, type Range } from './points';
import { coveredArea } from './surface';

export interface MeshWishes {
  /** Width of the core's cells, in metres. */
  readonly cellSize?: number | null;
  /** Below the lowest ground, in metres. */
  readonly depth?: number | null;
  /** Pad with cells of the core's width, as the FFT operator needs. */
  readonly evenPadding?: boolean;
}

export interface MeshDesign {
  readonly mesh: Mesh;
  /** What was chosen and why, for the user. */
  readonly reason: string;
}

const MIN_COLUMNS_ACROSS = 32;
const MAX_CORE_COLUMNS = 90_000;
/** The thickness of continental crust, in metres. A mesh that goes deeper lets the mantle explain what rocks should. */
const CRUST = 40_000;
const MAX_RELIEF_LAYERS = 30;
export const PADDING_GROWTH = 1.4;
const LAYER_GROWTH = 1.08;
const ROUND_SIZES = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];

export function roundSize(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size));
  const misfit = (round: number) => Math.abs(Math.log((round * decade) / size));
  return Number((decade * ROUND_SIZES.reduce((a, b) => (misfit(b) < misfit(a) ? b : a))).toPrecision(3));
}

export const metres = (length: number) => `${Number(length.toPrecision(3)).toLocaleString('en')} m`;

/** The spacing of stations that lie on a square grid, at least a quarter full. */
function gridSpacing(stations: Points): number | undefined {
  const [east, north] = [latticeOf(stations.x), latticeOf(stations.y)];
  if (!east || !north || Math.abs(east.step / north.step - 1) > 1e-6) return undefined;
  return east.count * north.count <= 4 * stations.x.length ? east.step : undefined;
}

function horizontalAxis([low, high]: Range, cell: number, padding: readonly number[]) {
  const count = Math.ceil((high - low) / cell - 1e-6) + 1;
  if (count > MAX_CELLS_ALONG) {
    throw new InputError(`Cells of ${cell} m would make the mesh ${count} cells wide. Use a larger cell size.`);
  }
  const widths = [...padding.toReversed(), ...Array<number>(count).fill(cell), ...padding];
  return { start: (low + high - count * cell) / 2 - total(padding), widths };
}

function paddingFor(cell: number, reach: number, even: boolean): number[] {
  if (even) return Array<number>(Math.ceil(reach / cell)).fill(cell);
  let count = 2;
  while (total(growingWidths(cell, PADDING_GROWTH, count)) < reach) count++;
  return growingWidths(cell, PADDING_GROWTH, count);
}

/** Even layers through the relief, then layers that thicken as the resolution falls. */
function layersFor(relief: number, cell: number, depth: number): number[] {
  const thickness = Math.max(cell / 2, relief > 0 ? roundSize(relief / MAX_RELIEF_LAYERS) : 0);
  const even = Array<number>(Math.ceil(relief / thickness) + 4).fill(thickness);
  let count = 0;
  while (total(even) + total(growingWidths(thickness, LAYER_GROWTH, count)) < relief + depth) count++;
  return [...even, ...growingWidths(thickness, LAYER_GROWTH, count)];
}

/** What a survey calls for, in metres: the core's cell width, and how far the mesh should reach aside and down. */
export function needsOf(stations: Points): { spacing: number; cell: number; padding: number; depth: number } {
  const count = stations.x.length;
  const [width, length] = [spanOf(stations.x), spanOf(stations.y)].sort((a, b) => a - b);
  if (!(length > 0)) throw new InputError('The stations all lie at one place, so no mesh can be designed for them.');

  const grid = gridSpacing(stations);
  const spacing = grid ?? Math.max(Math.sqrt(coveredArea(stations) / count), length / count);
  const finest = Math.max(Math.sqrt((width * length) / MAX_CORE_COLUMNS), length / 1000);
  const coarsest = length / MIN_COLUMNS_ACROSS;
  // Few stations can afford two cells to each; many would make that slow and gain little.
  const wanted = Math.max(finest, Math.min(coarsest, count > 2000 ? spacing : spacing / 2));
  const onGrid = grid && (grid >= finest ? grid / Math.ceil(grid / coarsest) : grid * Math.ceil(finest / grid));
  const aperture = Math.max(width, length / 2);
  return { spacing, cell: onGrid ?? roundSize(wanted), padding: aperture / 5, depth: Math.min(CRUST, aperture / 2) };
}

/** A mesh for a survey: a core under the stations, padding around it, and layers from the highest ground down. */
export function designMesh(stations: Points, ground: Range, wishes: MeshWishes = {}): MeshDesign {
  const { spacing, ...needs } = needsOf(stations);
  const cell = wishes.cellSize ?? needs.cell;
  const depth = wishes.depth ?? needs.depth;
  const padding = paddingFor(cell, needs.padding, wishes.evenPadding ?? false);
  const east = horizontalAxis(rangeOf(stations.x), cell, padding);
  const north = horizontalAxis(rangeOf(stations.y), cell, padding);
  const dz = layersFor(ground[1] - ground[0], cell, depth);
  const cellReason = wishes.cellSize ? 'as asked' : `for stations about ${metres(spacing)} apart`;
  const usualDepth = depth === CRUST ? 'about the thickness of the crust' : 'about half the width of the survey';
  const depthReason = wishes.depth ? 'as asked' : usualDepth;
  return {
    mesh: { origin: [east.start, north.start, ground[1]], dx: east.widths, dy: north.widths, dz },
    reason:
      `Core cells are ${metres(cell)} wide, ${cellReason}, with ${metres(total(padding))} of padding on each side. ` +
      `Layers start ${metres(dz[0])} thick and reach ${metres(total(dz) - ground[1] + ground[0])} below the lowest ` +
      `ground, ${depthReason}.`,
  };
}
