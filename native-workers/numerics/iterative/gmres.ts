// GMRES (Saad and Schultz 1986, doi:10.1137/0907058): min ‖b − A x‖ over a Krylov space of a square A. Givens rotations
// reduce Arnoldi's Hessenberg matrix to a triangle.
import { arnoldi } from '../linalg/arnoldi';
import { combine } from '../linalg/basis';
import type { Operator } from '../linalg/operator';
import { times } from '../linalg/operator-algebra';
import { addScaled, dot, norm, rotation } from '../linalg/vectors';
import type { IterativeMethod, Step } from './iteration';

/** The Krylov space is that of `start`. Part of b may lie outside it, and stays in the residual. */
function* minimalResidual(operator: Operator, b: Float64Array, start: Float64Array): Generator<Step, void> {
  const [x, outside] = [new Float64Array(b.length), b.slice()];
  const triangle: Float64Array[] = [];
  const rotations: [cos: number, sin: number, length: number][] = [];
  const rotated: number[] = [];
  const rotate = (vector: Float64Array | number[], i: number) => {
    const [cos, sin] = rotations[i];
    [vector[i], vector[i + 1]] = [cos * vector[i] + sin * vector[i + 1], cos * vector[i + 1] - sin * vector[i]];
  };
  for (const { column, basis } of arnoldi(operator, start)) {
    for (const vector of basis.slice(rotated.length)) {
      rotated.push(dot(vector, outside));
      addScaled(outside, -rotated.at(-1)!, vector);
    }
    const k = triangle.length;
    for (let i = 0; i < k; i++) rotate(column, i);
    rotations.push(rotation(column[k], column[k + 1]));
    for (const vector of [column, rotated]) rotate(vector, k);
    if (column[k] === 0) return;
    triangle.push(column);
    const y = Float64Array.from(rotated.slice(0, -1));
    for (let i = k; i >= 0; i--) addScaled(y.subarray(0, i), -(y[i] /= triangle[i][i]), triangle[i]);
    yield { x: combine(basis, y, x), residual: Math.hypot(rotated[k + 1], norm(outside)) };
  }
}

/** For any square operator. It stores a vector for each step. */
export const gmres: IterativeMethod = (operator, b) => minimalResidual(operator, b, b);

/** Starts from A·b, so that the noise in b is smoothed before it can enter x. */
export const rangeRestrictedGmres: IterativeMethod = (operator, b) => minimalResidual(operator, b, times(operator, b));
