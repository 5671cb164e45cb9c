import { arnoldi } from '../linalg/arnoldi';
import { combine } from '../linalg/basis';
import type { Operator } from '../linalg/operator';
import { times } from '../linalg/operator-algebra';
import { addScaled, dot, norm, rotation } from '../linalg/vectors';
import type { IterativeMethod, Step } from './iteration';

/** The least residual in each Krylov space from `start`. Part of b may lie outside it, and stays in the residual. */
function* leastResidual(operator: Operator, b: Float64Array, start: Float64Array): Generator<Step, void> {
  const [x, outside] = [new Float64Array(b.length), b.slice()];
  const triangle: Float64Array[] = [];
  const turns: [cos: number, sin: number, length: number][] = [];
  const rotated: number[] = [];
  const turn = (vector: Float64Array | number[], i: number) => {
    const [cos, sin] = turns[i];
    [vector[i], vector[i + 1]] = [cos * vector[i] + sin * vector[i + 1], cos * vector[i + 1] - sin * vector[i]];
  };
  for (const { column, basis } of arnoldi(operator, start)) {
    for (const vector of basis.slice(rotated.length)) {
      rotated.push(dot(vector, outside));
      addScaled(outside, -rotated.at(-1)!, vector);
    }
    const k = triangle.length;
    for (let i = 0; i < k; i++) turn(column, i);
    turns.push(rotation(column[k], column[k + 1]));
    for (const vector of [column, rotated]) turn(vector, k);
    if (column[k] === 0) return;
    triangle.push(column);
    const y = Float64Array.from(rotated.slice(0, -1));
    for (let i = k; i >= 0; i--) addScaled(y.subarray(0, i), -(y[i] /= triangle[i][i]), triangle[i]);
    yield { x: combine(basis, y, x), residual: Math.hypot(rotated[k + 1], norm(outside)) };
  }
}

/** For any square operator. It stores a vector for each step. */
export const gmres: IterativeMethod = (operator, b) => leastResidual(operator, b, b);

/** Starts from A·b, so that the noise in b is smoothed before it can enter x. */
export const rangeRestrictedGmres: IterativeMethod = (operator, b) => leastResidual(operator, b, times(operator, b));
