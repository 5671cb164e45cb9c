// The magnetic field of prisms whose edges run along any three perpendicular axes.
import type { Mesh } from '#engine/geometry/mesh';
import type { Points } from '#engine/geometry/points';
import { unitVector as basisVector } from '#engine/numerics/linalg/basis';
import { symmetricEigen } from '#engine/numerics/linalg/symmetric-eigen';
import type { Pool } from '#engine/numerics/simd/pool';
import { directionOf, magneticKernel, unitVector, type InducingField, type Vector } from './magnetic';
import { prismField } from './prism-field';

/** Its centre is east, north and down, and its axes take the place of those three. */
export interface Frame {
  readonly centre: Vector;
  readonly axes: readonly Vector[];
}

export const vectorOf = (part: (axis: number) => number): Vector => [part(0), part(1), part(2)];

export const alongAxes = ({ axes }: Frame, [east, north, down]: Vector) =>
  vectorOf((a) => axes[a][0] * east + axes[a][1] * north + axes[a][2] * down);

export const fromAxes = ({ axes }: Frame, [u, v, w]: Vector) =>
  vectorOf((part) => axes[0][part] * u + axes[1][part] * v + axes[2][part] * w);

export interface WeightedBox {
  readonly centre: Vector;
  readonly sizes: Vector;
  readonly weight: number;
}

/** The principal axes of some boxes, with the sizes of the one box that has their second moments, longest first. */
export function principalFrame(boxes: readonly WeightedBox[]): Frame & { readonly sizes: Vector } {
  const whole = boxes.reduce((sum, { weight }) => sum + weight, 0);
  const meanOf = (value: (box: WeightedBox) => number) =>
    boxes.reduce((sum, box) => sum + box.weight * value(box), 0) / whole;
  const centre = vectorOf((a) => meanOf((box) => box.centre[a]));
  const covariance = new Float64Array(9).map((_, at) => {
    const [a, b] = [Math.floor(at / 3), at % 3];
    return meanOf(
      (box) => (box.centre[a] - centre[a]) * (box.centre[b] - centre[b]) + (a === b ? box.sizes[a] ** 2 / 12 : 0),
    );
  });
  // Rounding must not turn the axes of a cube.
  const least = 1e-9 * (covariance[0] + covariance[4] + covariance[8]);
  const basis = symmetricEigen(
    covariance.map((value) => (Math.abs(value) < least ? 0 : value)),
    3,
  );
  const order = [0, 1, 2].sort((a, b) => basis.values[b] - basis.values[a]);
  const axes = order.map((rank) => {
    const axis = basisVector(3, rank);
    basis.fromEigen(axis);
    return vectorOf((part) => axis[part]);
  });
  return { centre, axes, sizes: vectorOf((a) => Math.sqrt(12 * basis.values[order[a]])) };
}

/** Even cells that fill a box about a frame's centre. */
export function meshOfBox(sizes: Vector, counts: Vector = [1, 1, 1]): Mesh {
  const [dx, dy, dz] = sizes.map((size, a) => Array<number>(counts[a]).fill(size / counts[a]));
  return { origin: [-sizes[0] / 2, -sizes[1] / 2, sizes[2] / 2], dx, dy, dz };
}

/** The total-field anomaly of a model on a mesh in the frame, which is magnetized `along` a vector in the frame. */
export function tiltedField(
  pool: Pool,
  { frame, mesh, values, along }: { frame: Frame; mesh: Mesh; values: ArrayLike<number>; along: Vector },
  field: InducingField,
  { x, y, z }: Points,
): Float64Array {
  const [east, north, down] = frame.centre;
  const [u, v, w] = frame.axes.map(([a, b, c]) =>
    x.map((_, i) => a * (x[i] - east) + b * (y[i] - north) - c * (z[i] + down)),
  );
  const kernel = magneticKernel({ ...field, ...directionOf(alongAxes(frame, unitVector(field))) }, along);
  return prismField(pool, kernel, mesh, values, { x: u, y: v, z: w.map((depth) => -depth) });
}
