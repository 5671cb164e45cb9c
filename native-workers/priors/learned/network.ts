// A perceptron with two rectified hidden layers and two outputs. A hidden layer's weights are its biases and then a
// row for each input. An output's are its bias and then one for each unit.
import { FEATURE_NAMES, FEATURES, FEATURES_VERSION } from './features';

/** As in `simd/assembly/perceptron.ts`. */
export const HIDDEN = 32;
const OUTPUTS = 2;

export const WEIGHT_COUNT = (FEATURES + 1) * HIDDEN + (HIDDEN + 1) * (HIDDEN + OUTPUTS);

/** The contents of a weight file. */
export interface TrainedStages {
  readonly version: number;
  readonly features: readonly string[];
  /** A network for each stage. */
  readonly weights: readonly (readonly number[])[];
}

/** Refuses networks that were trained on other inputs, which would give a plausible but wrong model. */
export function weightsOf({ version, features, weights }: TrainedStages): TrainedStages['weights'] {
  if (version !== FEATURES_VERSION || features.join() !== FEATURE_NAMES.join())
    throw new Error(`The networks were trained on other features than those of version ${FEATURES_VERSION}.`);
  if (weights.some(({ length }) => length !== WEIGHT_COUNT))
    throw new Error(`Each network must have ${WEIGHT_COUNT} weights.`);
  return weights;
}
