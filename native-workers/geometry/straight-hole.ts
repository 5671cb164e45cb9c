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

/** The place at each distance down a hole. */
export function alongHole({ collar: [x, y, z], azimuth, dip }: Omit<StraightHole, 'length'>) {
  const level = Math.cos(dip * DEGREE);
  const [east, north, up] = [
    level * Math.sin(azimuth * DEGREE),
    level * Math.cos(azimuth * DEGREE),
    Math.sin(dip * DEGREE),
  ];
  return (distance: number): MapPoint => [x + distance * east, y + distance * north, z + distance * up];
}

/** A stretch of a hole within one cell of a mesh, which is −1 outside it. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly cell: number;
}

/** Follows holes through a mesh, in steps of a share of its smallest cell. */
export function holeFollower(mesh: Mesh, share = 0.1): (hole: StraightHole) => Stretch[] {
  const [cellAt, step] = [cellFinder(mesh), share * Math.min(...mesh.dx, ...mesh.dy, ...mesh.dz)];
  return (hole) => {
    const [placeAt, count] = [alongHole(hole), Math.min(5000, Math.ceil(hole.length / step))];
    const stretches: { from: number; to: number; cell: number }[] = [];
    for (let i = 0; i < count; i++) {
      const [from, to] = [(i * hole.length) / count, ((i + 1) * hole.length) / count];
      const [cell, last] = [cellAt(...placeAt((from + to) / 2)), stretches.at(-1)];
      if (last?.cell === cell) last.to = to;
      else stretches.push({ from, to, cell });
    }
    return stretches;
  };
}
