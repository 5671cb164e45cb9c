/** The prior mean and variance of each rock cell. Only the ratios of the variances matter. */
export interface Expectation {
  readonly centre: Float32Array;
  readonly variance: Float32Array;
}

/** Derives the next iteration's mean and variance from the last model. Both are relative to the reference model. */
export interface Prior {
  /** Its state between iterations, which a checkpoint stores under these names and a resumed run overwrites. */
  readonly arrays: Readonly<Record<string, Float32Array>>;
  /** Iterations count from 0. Returns its progress from 0 to 1, where 1 makes the coming model the last. */
  expect(iteration: number, model: Float32Array, out: Expectation): number;
}
