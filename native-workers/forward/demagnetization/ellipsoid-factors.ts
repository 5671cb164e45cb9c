import type { Vector } from '../fields/magnetic';

/** The step in log s. The trapezoid rule converges geometrically on this integrand. */
const STEP = 0.5;

/** An ellipsoid's demagnetizing factors along its axes: N = (abc/2) ∫ ds/((s + a²)·√((s + a²)(s + b²)(s + c²))). */
export function ellipsoidFactors(sizes: Vector): Vector {
  const squares = sizes.map((size) => size ** 2 / Math.cbrt(sizes[0] * sizes[1] * sizes[2]) ** 2);
  const factors: [number, number, number] = [0, 0, 0];
  for (let log = -30; log < 30; log += STEP) {
    const s = Math.exp(log);
    const weight = (STEP * s) / (2 * Math.sqrt((s + squares[0]) * (s + squares[1]) * (s + squares[2])));
    squares.forEach((square, axis) => (factors[axis] += weight / (s + square)));
  }
  return factors;
}
