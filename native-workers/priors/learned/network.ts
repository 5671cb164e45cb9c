// A perceptron with two rectified hidden layers and two outputs. A hidden layer's weights are its biases and then a
// row for each input. An output's are its bias and then one for each unit.
import type { Arena } from '#engine/numerics/simd/arena';

/** As in `simd/assembly/perceptron.ts`. */
export const HIDDEN = 32;
export const OUTPUTS = 2;

export const weightCount = (inputs: number) => (inputs + 1) * HIDDEN + (HIDDEN + 1) * (HIDDEN + OUTPUTS);

/** Evaluates a network on batches of samples. */
export class Network {
  readonly weights: Float32Array;
  readonly inputs: Float32Array;
  readonly outputs: Float32Array;
  private readonly scratch: number;

  constructor(
    private readonly arena: Arena,
    private readonly inputCount: number,
    batchSize: number,
  ) {
    this.weights = arena.array(Float32Array, weightCount(inputCount));
    this.inputs = arena.array(Float32Array, batchSize * inputCount);
    this.outputs = arena.array(Float32Array, batchSize * OUTPUTS);
    this.scratch = arena.scratch(2 * HIDDEN * 4);
  }

  evaluate(samples: number): void {
    const { weights, inputs, inputCount, outputs, scratch } = this;
    this.arena.run(
      'perceptron',
      samples,
      weights.byteOffset,
      inputs.byteOffset,
      inputCount,
      outputs.byteOffset,
      scratch,
    );
  }
}
