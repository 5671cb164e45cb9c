import type { FieldKernel } from './field-kernel';

/** The same measurement, in axes rotated `rotation` degrees clockwise from east and north. */
export function turnedKernel(kernel: FieldKernel, rotation = 0): FieldKernel {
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
