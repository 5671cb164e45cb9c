import type { CellVector } from './operator';

export function dot(a: CellVector, b: CellVector): number {
  // Four sums, since one would wait on each addition.
  let [s0, s1, s2, s3] = [0, 0, 0, 0];
  let i = 0;
  for (const end = a.length - 3; i < end; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < a.length; i++) s0 += a[i] * b[i];
  return s0 + s1 + (s2 + s3);
}

export function norm(a: CellVector): number {
  return Math.sqrt(dot(a, a));
}

/** y += factor·x */
export function addScaled(y: CellVector, factor: number, x: CellVector): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

export function scale(x: CellVector, factor: number): void {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
}

/** out = a·b, entry by entry. */
export function multiply(a: CellVector, b: CellVector, out: CellVector): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i];
}

/** The largest absolute value. */
export function peakOf(x: ArrayLike<number>): number {
  let peak = 0;
  for (let i = 0; i < x.length; i++) if (Math.abs(x[i]) > peak) peak = Math.abs(x[i]);
  return peak;
}

/** The Givens rotation that takes (a, b) to (length, 0). */
export function rotation(a: number, b: number): [cos: number, sin: number, length: number] {
  const length = Math.hypot(a, b);
  return length === 0 ? [1, 0, 0] : [a / length, b / length, length];
}
