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
