import type { Domain } from '#engine/geometry/domain';

/** What stays the same through a run. */
export interface Setting {
  readonly domain: Domain;
  readonly sensorHeight: number;
  /** Each cell's limits, about the background. */
  readonly lower: Float32Array;
  readonly upper: Float32Array;
  /** The networks are shown limits this many times as wide. */
  readonly headroom: number;
  /** The greatest magnitude among the contrasts that were measured, or 0. */
  readonly measured: number;
  /** The strongest reading, in standard deviations. */
  readonly signalToNoise: number;
}

/** The run so far, about the background. */
export interface Course {
  readonly model: Float32Array;
  /** The plain model that the run began with. */
  readonly first: Float32Array;
  /** What was expected of `model` before it was made to fit. */
  readonly expected: Float32Array;
}
