/** What is expected of each rock cell before the data are heard. Only the ratios of the variances matter. */
export interface Expectation {
  readonly centre: Float32Array;
  readonly variance: Float32Array;
}

/** Turns the last model into what the next should be near. Models here are departures from the background. */
export interface Prior {
  /** All that it carries from one iteration to the next. A resumed run writes into them. */
  readonly arrays: Readonly<Record<string, Float32Array>>;
  /** Iterations count from 0. Returns how far along it is, which is 1 if the coming model is its last. */
  expect(iteration: number, model: Float32Array, out: Expectation): number;
}
