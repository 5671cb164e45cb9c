import type { CellVector, Operator } from '../linalg/operator';
import type { MethodContext } from './method';

export function vectorsOf(amplitudes: CellVector, directions: Float32Array, out = new Float32Array(directions.length)) {
  for (let start = 0; start < out.length; start += amplitudes.length)
    for (let cell = 0; cell < amplitudes.length; cell++)
      out[start + cell] = amplitudes[cell] * directions[start + cell];
  return out;
}

/** The operator of each cell's amplitude along its own direction. */
export function alongDirections(operator: Operator, directions: Float32Array): Operator {
  const columns = operator.columns / 3;
  const vectors = new Float32Array(operator.columns);
  return {
    rows: operator.rows,
    columns,
    apply: (x, out) => operator.apply(vectorsOf(x, directions, vectors), out),
    applyTranspose(y, out) {
      operator.applyTranspose(y, vectors);
      for (let east = 0, north = columns, down = 2 * columns; east < columns; east++, north++, down++)
        out[east] =
          vectors[east] * directions[east] + vectors[north] * directions[north] + vectors[down] * directions[down];
    },
  };
}

export function findDirections({ operator }: MethodContext): Float32Array {
  return new Float32Array(operator.columns);
}
