// Finds the connected bodies beyond a cut-off, and measures their depth, mass and attitude.
import { indicesOf, type CellModel, type MapPoint } from '#engine/geometry/cell-model';
import { centresOf, edgesOf, isSide, paddingOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { unitVector } from '#engine/numerics/linalg/basis';
import { symmetricEigen } from '#engine/numerics/linalg/symmetric-eigen';

/** Lengths are in metres, contrasts in g/cm³ and masses in tonnes. */
export interface Body extends Attitude {
  /** Weighted by excess mass. */
  readonly centre: MapPoint;
  /** The centre of its strongest cell, which stays in the body for as long as any of it passes a cut-off. */
  readonly anchor: MapPoint;
  /** Elevations. */
  readonly top: number;
  readonly base: number;
  /** Least and greatest, each below the ground over its own column of cells. */
  readonly depthToTop: number;
  readonly depthToBase: number;
  readonly volume: number;
  readonly meanContrast: number;
  readonly peakContrast: number;
  /** With its fringe, since a model's edges are softer than a real body's. Negative for a light body. */
  readonly excessMass: number;
  /** The mass of its rock, at the background density plus the contrast. */
  readonly tonnage: number;
  /** It reaches a side or the bottom of the mesh, so it may go on. */
  readonly touchesEdge: boolean;
  /** The share of its volume that lies in the padding. */
  readonly inPadding: number;
}

/** The elevation of the top of the rock in each column, with east fastest. NaN where there is no rock. */
export function groundOf({ mesh, values }: CellModel): Float64Array {
  const { elevation } = edgesOf(mesh);
  const layers = mesh.dz.length;
  return new Float64Array(mesh.dx.length * mesh.dy.length).map(
    (_, column) => elevation[values.subarray(column * layers, (column + 1) * layers).findIndex(Number.isFinite)] ?? NaN,
  );
}

/** Depth below the true ground in a column of cells. The top of the rock is at the ground, wherever its face is. */
export function depthFinder(model: CellModel): (column: number, elevation: number) => number {
  const tops = groundOf(model);
  const ground = model.ground ?? tops;
  return (column, elevation) => {
    // A given mesh may stop short of the ground.
    const isAtGround = elevation >= tops[column] && ground[column] - elevation < model.mesh.dz[0];
    return isAtGround ? 0 : Math.max(0, ground[column] - elevation);
  };
}

/** Measures groups of a model's cells. `background` is the density in g/cm³ that its contrasts are relative to. */
export function bodyMeasurer(model: CellModel, background: number) {
  const { mesh, values } = model;
  const { dx, dy, dz } = mesh;
  const [centres, edges] = [centresOf(mesh), edgesOf(mesh).elevation];
  const [columns, rows] = [paddingOf(dx), paddingOf(dy)];
  const { toMap } = frameOf(mesh);
  const onMap = ([x, y, z]: readonly number[]): MapPoint => [...toMap(x, y), z];
  const depthOf = depthFinder(model);
  const placeOf = (i: number, j: number, k: number) => [centres.east[i], centres.north[j], centres.elevation[k]];

  return (cells: Int32Array, fringe: Int32Array = new Int32Array()): Body => {
    const centre = [0, 0, 0];
    const middle = [0, 0, 0];
    let [volume, excessMass, padded, touchesEdge] = [0, 0, 0, false];
    let [top, base, depthToTop, depthToBase] = [-Infinity, Infinity, Infinity, 0];
    for (const cell of cells) {
      const [i, j, k] = indicesOf(mesh, cell);
      const [size, place] = [dx[i] * dy[j] * dz[k], placeOf(i, j, k)];
      volume += size;
      excessMass += size * values[cell];
      for (let axis = 0; axis < 3; axis++) {
        middle[axis] += (size / volume) * (place[axis] - middle[axis]);
        centre[axis] += ((size * values[cell]) / excessMass) * (place[axis] - centre[axis]);
      }
      top = Math.max(top, edges[k]);
      base = Math.min(base, edges[k + 1]);
      depthToTop = Math.min(depthToTop, depthOf(j * dx.length + i, edges[k]));
      depthToBase = Math.max(depthToBase, depthOf(j * dx.length + i, edges[k + 1]));
      if (columns[i] || rows[j]) padded += size;
      touchesEdge ||= isSide(i, dx.length) || isSide(j, dy.length) || k === dz.length - 1;
    }

    const covariance = new Float64Array(9);
    let [strongest, nearest] = [cells[0], Infinity];
    for (const cell of cells) {
      const [i, j, k] = indicesOf(mesh, cell);
      const [widths, place] = [[dx[i], dy[j], dz[k]], placeOf(i, j, k)];
      const share = (dx[i] * dy[j] * dz[k]) / volume;
      let distance = 0;
      for (let a = 0; a < 3; a++) {
        covariance[4 * a] += (share * widths[a] ** 2) / 12;
        for (let b = 0; b <= a; b++) covariance[3 * a + b] += share * (place[a] - middle[a]) * (place[b] - middle[b]);
        distance += (place[a] - centre[a]) ** 2;
      }
      // Many cells tie where a bound holds them.
      const lead = Math.abs(values[cell]) - Math.abs(values[strongest]);
      if (lead > 0 || (lead === 0 && distance < nearest)) [strongest, nearest] = [cell, distance];
    }

    const inFringe = fringe.reduce((sum, cell) => {
      const [i, j, k] = indicesOf(mesh, cell);
      return sum + dx[i] * dy[j] * dz[k] * values[cell];
    }, 0);
    return {
      centre: onMap(centre),
      anchor: onMap(placeOf(...indicesOf(mesh, strongest))),
      ...{ top, base, depthToTop, depthToBase, volume, touchesEdge },
      excessMass: excessMass + inFringe,
      meanContrast: excessMass / volume,
      peakContrast: values[strongest],
      tonnage: background * volume + excessMass,
      inPadding: padded / volume,
      ...attitudeOf(covariance, mesh.rotation ?? 0),
    };
  };
}

export interface Attitude {
  /** Of the box that has the same second moments, in metres, longest first. */
  readonly size: readonly number[];
  /** Degrees clockwise from grid north, with the dip to the right. Null for a body that lies flat or has no plane. */
  readonly strike: number | null;
  /** Degrees below the horizontal. Null for a round body, and for a rod that is upright or level. */
  readonly dip: number | null;
}

/** A body has a plane if it is this many times wider than it is thick. */
const MIN_FLATNESS = 1.15;

/** A rod is this many times longer than it is thick. */
const MIN_ELONGATION = 1.3;

const MIN_PLUNGE = 10;

const FLAT_DEGREES = 1;

const DEGREES = 180 / Math.PI;

/** From a body's 3 × 3 covariance along a mesh's east, north and up. `rotation` is the mesh's. */
function attitudeOf(covariance: Float64Array, rotation: number): Attitude {
  const basis = symmetricEigen(covariance, 3);
  const order = [0, 1, 2].sort((a, b) => basis.values[b] - basis.values[a]);
  const size = order.map((axis) => Math.sqrt(12 * basis.values[axis]));
  const axisOf = (rank: number) => {
    const axis = unitVector(3, order[rank]);
    basis.fromEigen(axis);
    return axis;
  };
  let normal = axisOf(2);
  if (size[1] < MIN_FLATNESS * size[2]) {
    // A rod that plunges is given the plane down whose dip it runs.
    const [east, north, up] = axisOf(0);
    const plunge = Math.asin(Math.abs(up)) * DEGREES;
    const isRod = size[0] >= Math.max(MIN_FLATNESS * size[1], MIN_ELONGATION * size[2]);
    if (!isRod || plunge < MIN_PLUNGE || plunge > 90 - MIN_PLUNGE) return { size, strike: null, dip: null };
    normal = Float64Array.of(-up * east, -up * north, east ** 2 + north ** 2);
  }
  // The upward normal leans the way that the plane dips.
  const [east, north, up] = normal.map((part) => (normal[2] < 0 ? -part : part));
  const dip = Math.atan2(Math.hypot(east, north), up) * DEGREES;
  const strike = Math.atan2(east, north) * DEGREES + rotation - 90;
  return { size, dip, strike: dip < FLAT_DEGREES ? null : ((strike % 360) + 360) % 360 };
}
