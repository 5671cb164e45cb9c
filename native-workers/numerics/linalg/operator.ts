/** Vectors of cells may be 32-bit, which is what the kernels use. */
export type CellVector = Float64Array | Float32Array;

/** A matrix known by its products. Each product overwrites `out`, and leaves its input as it was. */
export interface Operator {
  readonly rows: number;
  readonly columns: number;
  apply(x: CellVector, out: Float64Array): void;
  applyTranspose(y: Float64Array, out: CellVector): void;
  /** A·diag(weights)·Aᵀ by rows, where the operator has a better way to it than products. */
  weightedGram?(weights: Float64Array): Float64Array;
}

/** A·Aᵀ by rows. */
export function gramOf(operator: Operator): Float64Array {
  const { rows, columns } = operator;
  if (operator.weightedGram) return operator.weightedGram(new Float64Array(columns).fill(1));
  const gram = new Float64Array(rows * rows);
  const unit = new Float64Array(rows);
  const row = new Float64Array(columns);
  for (let i = 0; i < rows; i++) {
    unit.fill(0)[i] = 1;
    operator.applyTranspose(unit, row);
    operator.apply(row, gram.subarray(i * rows, (i + 1) * rows));
  }
  return gram;
}

/** Consecutive rows of the data. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const within = <T extends Float64Array | Float32Array>(values: T, { start, end }: Span) =>
  values.subarray(start, end) as T;
