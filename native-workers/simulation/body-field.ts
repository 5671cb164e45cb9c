import { GRAVITY_KERNELS, rotatedKernel, type FieldKernel } from '#engine/forward/fields/field-kernel';
import { magneticKernel, unitVector, type InducingField, type Vector } from '#engine/forward/fields/magnetic';
import { prismField } from '#engine/forward/fields/prism-field';
import type { Component } from '#engine/forward/fields/quantities';
import { vectorOf } from '#engine/forward/fields/tilted-frame';
import type { Points } from '#engine/geometry/points';
import { addScaled } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import type { DesignedBody } from './design';
import { axesOf, type Solid } from './prism-stack';
import { box, type Body } from '#engine/geometry/solids';

/** μ₀, in nT for each A/m. */
const PERMEABILITY = 400 * Math.PI;

/** In SI: the induced and remanent magnetization that a body has without self-demagnetization. */
export function magnetizationOf({ susceptibility, remanence }: DesignedBody, field: InducingField): Vector {
  const [induced, remanent] = [unitVector(field), unitVector(remanence ?? field)];
  const asSusceptibility = (PERMEABILITY * (remanence?.strength ?? 0)) / field.intensity;
  return vectorOf((part) => susceptibility * induced[part] + asSusceptibility * remanent[part]);
}

/** A body's kernel, scaled by its properties. */
export function kernelOfBody(body: DesignedBody, component: Component, field?: InducingField): FieldKernel {
  if (component !== 'tmi') return GRAVITY_KERNELS[component].map((weight) => weight * body.density);
  return magneticKernel(field!, magnetizationOf(body, field!));
}

export function inFrameOf(solid: Solid, stations: Points): Points {
  const { toLocal } = axesOf(solid);
  const [x, y] = [stations.x.slice(), stations.y.slice()];
  for (let i = 0; i < x.length; i++) [x[i], y[i]] = toLocal(x[i], y[i]);
  return { x, y, z: stations.z };
}

/** The summed field of the bodies, by exact prisms. */
export function fieldOfBodies(
  pool: Pool,
  bodies: readonly Body[],
  kernel: FieldKernel,
  stations: Points,
): Float64Array {
  const sum = new Float64Array(stations.x.length);
  for (const { mesh, density } of bodies) addScaled(sum, 1, prismField(pool, kernel, mesh, density, stations));
  return sum;
}

export function fieldOfSolid(pool: Pool, solid: Solid, kernel: FieldKernel, stations: Points): Float64Array {
  const boxes = kernel.some(Boolean) ? solid.prisms.map((prism) => box(...prism, 1)) : [];
  return fieldOfBodies(pool, boxes, rotatedKernel(kernel, solid.strike), inFrameOf(solid, stations));
}
