import type { Component } from './quantities';

/**
 * What an instrument measures, as weights on the derivatives of ∫ dV/r along east, north and down:
 * three first derivatives (e, n, d), then the second ones (ee, en, ed, nn, nd, dd), each mixed one counted once.
 * Every operator is written against this, so a new kind of reading is a new set of weights.
 */
export type FieldKernel = readonly number[];

const GRAVITATIONAL_CONSTANT = 6.6743e-11;
/** For densities in g/cm³. */
const MGAL = GRAVITATIONAL_CONSTANT * 1e3 * 1e5;
const EOTVOS = GRAVITATIONAL_CONSTANT * 1e3 * 1e9;

/** Gravity in mGal and its gradients in eötvös: east, north and down, so that gz is positive over excess mass. */
export const GRAVITY_KERNELS = {
  gz: [0, 0, MGAL, 0, 0, 0, 0, 0, 0],
  gx: [MGAL, 0, 0, 0, 0, 0, 0, 0, 0],
  gy: [0, MGAL, 0, 0, 0, 0, 0, 0, 0],
  gxx: [0, 0, 0, EOTVOS, 0, 0, 0, 0, 0],
  gxy: [0, 0, 0, 0, EOTVOS, 0, 0, 0, 0],
  gxz: [0, 0, 0, 0, 0, EOTVOS, 0, 0, 0],
  gyy: [0, 0, 0, 0, 0, 0, EOTVOS, 0, 0],
  gyz: [0, 0, 0, 0, 0, 0, 0, EOTVOS, 0],
  gzz: [0, 0, 0, 0, 0, 0, 0, 0, EOTVOS],
  guv: [0, 0, 0, -EOTVOS / 2, 0, 0, EOTVOS / 2, 0, 0],
} as const satisfies Record<Exclude<Component, 'tmi'>, FieldKernel>;

export const hasSecondDerivatives = (kernel: FieldKernel) => kernel.slice(3).some((weight) => weight !== 0);

/** The same measurement, in axes rotated `rotation` degrees clockwise from east and north. */
export function rotatedKernel(kernel: FieldKernel, rotation = 0): FieldKernel {
  if (rotation === 0) return kernel;
  const [c, s] = [Math.cos((rotation * Math.PI) / 180), Math.sin((rotation * Math.PI) / 180)];
  const [e, n, d, ee, en, ed, nn, nd, dd] = kernel;
  // A derivative to the east is c·u + s·v along the rotated axes, and one to the north is c·v − s·u.
  return [
    c * e - s * n,
    s * e + c * n,
    d,
    c * c * ee - c * s * en + s * s * nn,
    2 * c * s * (ee - nn) + (c * c - s * s) * en,
    c * ed - s * nd,
    s * s * ee + c * s * en + c * c * nn,
    s * ed + c * nd,
    dd,
  ];
}

/** The field of a unit point source (1 m³ at unit contrast), at offsets in metres from the station. */
export function pointField([e, n, d, ee, en, ed, nn, nd, dd]: FieldKernel) {
  const trace = ee + nn + dd;
  return (east: number, north: number, down: number) => {
    const squared = east * east + north * north + down * down;
    const form = east * (ee * east + en * north + ed * down) + north * (nn * north + nd * down) + dd * down * down;
    return (e * east + n * north + d * down + (3 * form) / squared - trace) / (squared * Math.sqrt(squared));
  };
}
