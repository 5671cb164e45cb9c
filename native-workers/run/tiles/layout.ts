// How a mesh is shared among tiles. All lengths are in the mesh's own frame.
import { InputError } from '#engine/base/input-error';
import { cellAt, centresOf, coreOf, edgesOf, total, type IndexRange, type Mesh } from '#engine/geometry/mesh';
import type { Range } from '#engine/geometry/points';
import type { ComputeSettings } from '#engine/problem/settings';

/** A tile along one axis. From its middle outward: its own cells, the stations' reach, and then cells of padding. */
export interface Strip {
  /** The strips' own cells cover the axis once. */
  readonly own: IndexRange;
  readonly reach: Range;
  readonly cells: IndexRange;
  /**
   * Its blending weight in each of `cells`: a sin² taper across its edge, which is zero well before its last stations.
   */
  readonly weights: readonly number[];
}

export interface Tile {
  readonly east: Strip;
  readonly north: Strip;
}

const MAX_TILES = 1000;
const MIN_COLUMNS = 8;
/** As a fraction of a tile's width. A judgement: more overlap places deep bodies better, and takes longer. */
const DEFAULT_OVERLAP = 0.25;
/** As shares of the overlap: the padding, and how far to each side of an edge two tiles are blended. */
const [PADDING, BLEND] = [0.3, 0.5];

function stripsAlong(mesh: Mesh, axis: 'east' | 'north', count: number, overlap: number, coarsening: number): Strip[] {
  const [edges, centres] = [edgesOf(mesh)[axis], centresOf(mesh)[axis]];
  const [first, last] = coreOf(axis === 'east' ? mesh.dx : mesh.dy);
  const cutAt = (i: number) =>
    i === 0 ? 0 : i === count ? centres.length : first + Math.round((i * (last - first)) / count);
  const taper = (distance: number) =>
    Math.sin((Math.PI / 4) * (1 + Math.max(-1, Math.min(1, distance / (BLEND * overlap))))) ** 2;
  return Array.from({ length: count }, (_, i) => {
    const own = [cutAt(i), cutAt(i + 1)] as const;
    const [low, high] = [i === 0 ? -Infinity : edges[own[0]], i === count - 1 ? Infinity : edges[own[1]]];
    const reach = [low - overlap, high + overlap] as const;
    // No coarse cell that lies partly outside the tile may be under one of its stations.
    const start = Math.min(cellAt(edges, reach[0] - PADDING * overlap), cellAt(edges, reach[0]) - coarsening);
    const end = 1 + Math.max(cellAt(edges, reach[1] + PADDING * overlap), cellAt(edges, reach[1]) + coarsening);
    const cells = [Math.max(0, start), Math.min(centres.length, end)] as const;
    const weights = Array.from(centres.subarray(...cells), (centre) => taper(centre - low) * taper(high - centre));
    return { own, reach, cells, weights };
  });
}

export function layOutTiles(mesh: Mesh, { tiles, tileOverlap }: Pick<ComputeSettings, 'tiles' | 'tileOverlap'>) {
  const counts = [tiles![0], tiles!.at(-1)!] as const;
  const asked = `${counts.join(' × ')} tiles`;
  if (!counts.every(Number.isInteger)) throw new InputError(`There cannot be ${asked}. Give whole numbers.`);
  if (counts[0] * counts[1] > MAX_TILES) throw new InputError(`${asked} are more than the limit of 1,000.`);
  const cores = [mesh.dx, mesh.dy].map((widths) => widths.slice(...coreOf(widths)));
  const most = cores.map((core) => Math.max(1, Math.floor(core.length / MIN_COLUMNS)));
  if (counts.some((count, axis) => count > most[axis])) {
    throw new InputError(
      `${asked} would each be under ${MIN_COLUMNS} cells wide. This mesh has room for ${most.join(' × ')}.`,
    );
  }
  const width = Math.min(...cores.flatMap((core, axis) => (counts[axis] > 1 ? total(core) / counts[axis] : [])));
  const overlap = tileOverlap ?? Number((DEFAULT_OVERLAP * width).toPrecision(3));
  const coarsening = Math.max(2, Math.round(Math.sqrt(counts[0] * counts[1])));
  const [easts, norths] = (['east', 'north'] as const).map((axis, i) =>
    stripsAlong(mesh, axis, counts[i], overlap, coarsening),
  );
  return {
    counts,
    /** From the south-west, with east fastest. */
    tiles: norths.flatMap((north) => easts.map((east): Tile => ({ east, north }))),
    /** The narrower side of a tile, and the overlap, in metres. */
    width,
    overlap,
    /** Cells to one of the coarse model's, along each axis. It makes that model about the size of a tile. */
    coarsening,
  };
}

export type TileLayout = ReturnType<typeof layOutTiles>;
