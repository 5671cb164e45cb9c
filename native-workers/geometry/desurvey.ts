import { DEGREE } from '#engine/base/angles';
import { cellFinder, type MapPoint } from './cell-model';
import { cellAt, type Mesh } from './mesh';

export type Position = readonly [east: number, north: number, elevation: number];

/** A downhole survey record: the hole's direction at a measured depth, in metres. */
export interface Deviation {
  readonly depth: number;
  /** Degrees clockwise from grid north. */
  readonly azimuth: number;
  /** Degrees below the horizontal: 90 is straight down. */
  readonly plunge: number;
}

const STRAIGHT_DOWN: Deviation = { depth: 0, azimuth: 0, plunge: 90 };

function directionOf({ azimuth, plunge }: Omit<Deviation, 'depth'>): Position {
  const level = Math.cos(plunge * DEGREE);
  return [level * Math.sin(azimuth * DEGREE), level * Math.cos(azimuth * DEGREE), -Math.sin(plunge * DEGREE)];
}

/** The angle in degrees through which a hole turns between two deviations. */
export function doglegOf(from: Deviation, to: Deviation): number {
  const [a, b] = [directionOf(from), directionOf(to)];
  return (2 * Math.asin(Math.min(1, Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) / 2))) / DEGREE;
}

/** The position `length` metres along the circular arc that leaves `start` in direction `from` and ends in `to`. */
function along(start: Position, from: Deviation, to: Deviation, length: number): Position {
  const [a, b] = [directionOf(from), directionOf(to)];
  const bend = doglegOf(from, to) * DEGREE;
  let [ofA, ofB] = [length, 0];
  // A dogleg of 0° or 180° defines no plane.
  if (Math.sin(bend) > 1e-7) {
    const radius = (to.depth - from.depth) / bend;
    ofB = (2 * radius * Math.sin(length / radius / 2) ** 2) / Math.sin(bend);
    ofA = radius * Math.sin(length / radius) - ofB * Math.cos(bend);
  }
  return [start[0] + ofA * a[0] + ofB * b[0], start[1] + ofA * a[1] + ofB * b[1], start[2] + ofA * a[2] + ofB * b[2]];
}

/**
 * The position at any measured depth, by the minimum curvature method. Depths must increase strictly. The hole is
 * straight above the first record and below the last, and vertical if there is none.
 */
export function desurvey(collar: Position, deviations: readonly Deviation[]): (depth: number) => Position {
  const [first = STRAIGHT_DOWN] = deviations;
  const stations = deviations[0]?.depth === 0 ? deviations : [{ ...first, depth: 0 }, ...deviations];
  const positions = [collar];
  for (let i = 1; i < stations.length; i++)
    positions.push(along(positions[i - 1], stations[i - 1], stations[i], stations[i].depth - stations[i - 1].depth));
  const edges = [...stations.map(({ depth }) => depth), Infinity];
  return (depth) => {
    const i = cellAt(edges, depth);
    return along(positions[i], stations[i], stations[i + 1] ?? stations[i], depth - stations[i].depth);
  };
}

/** Lengths are in metres. The azimuth is in degrees clockwise from grid north, and a dip of −90 is straight down. */
export interface StraightHole {
  readonly collar: MapPoint;
  readonly azimuth: number;
  readonly dip: number;
  readonly length: number;
}

/** The position at each depth along a hole. */
export function alongHole({ collar: [x, y, z], azimuth, dip }: Omit<StraightHole, 'length'>) {
  const [east, north, up] = directionOf({ azimuth, plunge: -dip });
  return (distance: number): MapPoint => [x + distance * east, y + distance * north, z + distance * up];
}

/** A depth interval of a hole within one cell of a mesh. The cell is −1 outside the mesh. */
export interface CellInterval {
  readonly from: number;
  readonly to: number;
  readonly cell: number;
}

/** Traces holes through a mesh, in steps of a fraction of its smallest cell. */
export function holeTracer(mesh: Mesh, fraction = 0.1): (hole: StraightHole) => CellInterval[] {
  const [findCell, step] = [cellFinder(mesh), fraction * Math.min(...mesh.dx, ...mesh.dy, ...mesh.dz)];
  return (hole) => {
    const [positionAt, count] = [alongHole(hole), Math.min(5000, Math.ceil(hole.length / step))];
    const intervals: { from: number; to: number; cell: number }[] = [];
    for (let i = 0; i < count; i++) {
      const [from, to] = [(i * hole.length) / count, ((i + 1) * hole.length) / count];
      const [cell, last] = [findCell(...positionAt((from + to) / 2)), intervals.at(-1)];
      if (last?.cell === cell) last.to = to;
      else intervals.push({ from, to, cell });
    }
    return intervals;
  };
}
