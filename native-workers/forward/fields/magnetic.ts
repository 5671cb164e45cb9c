import { DEGREE } from '#engine/base/angles';
import { GRAVITY_KERNELS, type FieldKernel } from './field-kernel';
import type { Component } from './quantities';

/** In degrees: inclination is positive below the horizontal, and declination clockwise from north. */
export interface Direction {
  readonly inclination: number;
  readonly declination: number;
}

export interface InducingField extends Direction {
  /** In nT. */
  readonly intensity: number;
}

export type Vector = readonly [east: number, north: number, down: number];

export function unitVector({ inclination, declination }: Direction): Vector {
  const level = Math.cos(inclination * DEGREE);
  return [
    level * Math.sin(declination * DEGREE),
    level * Math.cos(declination * DEGREE),
    Math.sin(inclination * DEGREE),
  ];
}

export function directionOf([east, north, down]: Vector): Direction {
  return {
    inclination: Math.atan2(down, Math.hypot(east, north)) / DEGREE,
    declination: Math.atan2(east, north) / DEGREE,
  };
}

/** In degrees. */
export function angleBetween(a: Direction, b: Direction): number {
  const [u, v] = [unitVector(a), unitVector(b)];
  return Math.acos(Math.max(-1, Math.min(1, u[0] * v[0] + u[1] * v[1] + u[2] * v[2]))) / DEGREE;
}

/**
 * The total-field anomaly in nT of a unit susceptibility (SI) that is magnetized along `along`: F/4π times the
 * potential's derivative along the field and along the magnetization. Declinations are from grid north.
 */
export function magneticKernel(field: InducingField, along: Vector = unitVector(field)): FieldKernel {
  const [e, n, d] = unitVector(field).map((share) => (share * field.intensity) / (4 * Math.PI));
  const [east, north, down] = along;
  return [0, 0, 0, e * east, e * north + n * east, e * down + d * east, n * north, n * down + d * north, d * down];
}

const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** One kernel for each of the east, north and down parts of a magnetization. */
export const vectorKernels = (field: InducingField) => AXES.map((axis) => magneticKernel(field, axis));

/** Any component's kernel. Only `tmi` needs the field, and a magnetization that is not along it. */
export function kernelOf(component: Component, field?: InducingField, magnetization?: Direction): FieldKernel {
  return component === 'tmi' ? magneticKernel(field!, unitVector(magnetization ?? field!)) : GRAVITY_KERNELS[component];
}
