import { DEGREE } from '#engine/base/angles';
import { cellFinder, type MapPoint } from './cell-model';
import type { Mesh } from './mesh';

/** Lengths are in metres. The azimuth is in degrees clockwise from grid north, and a dip of −90 is straight down. */
export interface StraightHole {
  readonly collar: MapPoint;
  readonly azimuth: number;
  readonly dip: number;
  readonly length: number;
}

/** The position at each depth along a hole. */
export function alongHole({ collar: [x, y, z], azimuth, dip }: Omit<StraightHole, 'length'>) {
  const level = Math.cos(dip * DEGREE);
  const [east, north, up] = [
    level * Math.sin(azimuth * DEGREE),
    level * Math.cos(azimuth * DEGREE),
    Math.sin(dip * DEGREE),
  ];
  return (distance: number): MapPoint => [x + distance * east, y + distance * north, z + distance * up];
}

/** A depth interval of a hole within one cell of a mesh. The cell is −1 outside the mesh. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly cell: number;
}

/** Traces holes through a mesh, in steps of a fraction of its smallest cell. */
export function holeFollower(mesh: Mesh, fraction = 0.1): (hole: StraightHole) => Stretch[] {
  const [cellAt, step] = [cellFinder(mesh), fraction * Math.min(...mesh.dx, ...mesh.dy, ...mesh.dz)];
  return (hole) => {
    const [positionAt, count] = [alongHole(hole), Math.min(5000, Math.ceil(hole.length / step))];
    const intervals: { from: number; to: number; cell: number }[] = [];
    for (let i = 0; i < count; i++) {
      const [from, to] = [(i * hole.length) / count, ((i + 1) * hole.length) / count];
      const [cell, last] = [cellAt(...positionAt((from + to) / 2)), intervals.at(-1)];
      if (last?.cell === cell) last.to = to;
      else intervals.push({ from, to, cell });
    }
    return intervals;
  };
}
