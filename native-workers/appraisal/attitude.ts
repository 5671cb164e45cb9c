import { symmetricEigen } from '#engine/numerics/linalg/symmetric-eigen';

export interface Attitude {
  /** Of the box that has the same second moments, in metres, longest first. */
  readonly size: readonly number[];
  /** Degrees clockwise from grid north, with the dip to the right. Null for a body that lies flat or has no plane. */
  readonly strike: number | null;
  /** Degrees below the horizontal. Null for a round body, and for a rod that is upright or level. */
  readonly dip: number | null;
}

/** A body has a plane if it is this many times wider than it is thick. */
const PLANAR = 1.15;
/** A rod is this many times longer than it is wide. */
const ROD = 1.3;
const LEAST_PLUNGE = 10;
const FLAT_DEGREES = 1;
const DEGREES = 180 / Math.PI;

/** From a body's 3 × 3 covariance along a mesh's east, north and up. `rotation` is the mesh's. */
export function attitudeOf(covariance: Float64Array, rotation: number): Attitude {
  const basis = symmetricEigen(covariance, 3);
  const order = [0, 1, 2].sort((a, b) => basis.values[b] - basis.values[a]);
  const size = order.map((axis) => Math.sqrt(12 * basis.values[axis]));
  const axisOf = (rank: number) => {
    const axis = new Float64Array(3);
    axis[order[rank]] = 1;
    basis.fromEigen(axis);
    return axis;
  };
  let normal = axisOf(2);
  if (size[1] < PLANAR * size[2]) {
    // A rod that plunges is given the plane down whose dip it runs.
    const [east, north, up] = axisOf(0);
    const plunge = Math.asin(Math.abs(up)) * DEGREES;
    if (size[0] < ROD * size[1] || plunge < LEAST_PLUNGE || plunge > 90 - LEAST_PLUNGE)
      return { size, strike: null, dip: null };
    normal = Float64Array.of(-up * east, -up * north, east ** 2 + north ** 2);
  }
  // The upward normal leans the way that the plane dips.
  const [east, north, up] = normal.map((part) => (normal[2] < 0 ? -part : part));
  const dip = Math.atan2(Math.hypot(east, north), up) * DEGREES;
  const strike = Math.atan2(east, north) * DEGREES + rotation - 90;
  return { size, dip, strike: dip < FLAT_DEGREES ? null : ((strike % 360) + 360) % 360 };
}
