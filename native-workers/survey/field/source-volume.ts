// Cells under the stations whose densities stand in for the true sources (Dampney 1969), in a volume, not a layer.
import { depthWeights } from '#engine/forward/depth-weight';
import { domainBelow, type Domain } from '#engine/geometry/domain';
import { growingWidths } from '#engine/geometry/mesh';
import { rangeOf, type Points } from '#engine/geometry/points';
import { surfaceThrough } from '#engine/geometry/surface';
import { extentOf } from './coverage';

export interface SourceVolume {
  readonly domain: Domain;
  /** Columns beyond the stations on each side. */
  readonly padding: number;
  /** How large each cell's density is expected to be, in relative terms. */
  readonly scales: Float64Array;
}

/** Both are shares of the survey's extent. */
const PADDING = 0.15;
const DEPTH = 0.3;
const MAX_RELIEF_LAYERS = 10;
const LAYER_GROWTH = 1.5;

/** Square columns, `cell` metres wide, that start about `clearance` metres below the stations. */
export function sourceVolume(stations: Points, cell: number, clearance: number): SourceVolume {
  const extent = extentOf(stations);
  const padding = Math.max(3, Math.ceil((PADDING * extent) / cell));
  const [east, north] = [stations.x, stations.y].map((coordinates) => {
    const [low, high] = rangeOf(coordinates);
    const count = Math.ceil((high - low) / cell - 1e-6) + 1 + 2 * padding;
    return { start: (low + high - count * cell) / 2, widths: Array<number>(count).fill(cell) };
  });

  const [lowest, highest] = rangeOf(stations.z);
  const thickness = Math.max(cell, clearance, (highest - lowest) / MAX_RELIEF_LAYERS);
  let count = 2;
  while (thickness * (LAYER_GROWTH ** count - 1) < DEPTH * extent * (1 - 1 / LAYER_GROWTH)) count++;
  const dz = [
    ...Array<number>(Math.ceil((highest - lowest) / thickness) + 1).fill(thickness),
    ...growingWidths(thickness, LAYER_GROWTH, count - 1),
  ];

  // A cell's top may be half its thickness above the surface that its centre is under, and must not reach a station.
  const drop = Math.max(clearance, 0.75 * thickness);
  const ground = surfaceThrough(stations);
  const domain = domainBelow(
    { origin: [east.start, north.start, highest - drop], dx: east.widths, dy: north.widths, dz },
    (x, y) => ground(x, y) - drop,
  );
  return { domain, padding, scales: depthWeights(domain, drop).map((weight) => 1 / weight) };
}
