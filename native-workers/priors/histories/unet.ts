// A residual U-Net (Ronneberger and others 2015, doi:10.1007/978-3-319-24574-4_28) of four levels, with rectified
// units. `bench/training/fit_unet.py` has the same steps in the same order.
import type { Arena } from '#engine/numerics/simd/arena';

/** One of a weight file's convolutions. */
export interface StoredConvolution {
  readonly size: number;
  readonly stride: number;
  readonly biases: readonly number[];
  /** For each output, the weight that is stored as 1. */
  readonly steps: readonly number[];
  /** Signed bytes in base 64, by row, column, input and output. */
  readonly weights: string;
}

/** Channels fastest, then east, then north. */
export interface Maps {
  readonly columns: number;
  readonly rows: number;
  readonly channels: number;
  readonly values: Float32Array;
}

const LEVELS = 4;

function decoded(arena: Arena, { size, stride, biases, steps, weights }: StoredConvolution) {
  const [bytes, outputs] = [atob(weights), biases.length];
  const values = arena.array(Float32Array, outputs + bytes.length);
  values.set(biases);
  for (let at = 0; at < bytes.length; at += outputs)
    for (let i = 0; i < outputs; i++) values[outputs + at + i] = ((bytes.charCodeAt(at + i) << 24) >> 24) * steps[i];
  return { size, stride, outputs, address: values.byteOffset };
}

/** Adds to each column of `fine` the values of the coarser one over it. */
function addUpsampled(fine: Maps, coarse: Maps): Maps {
  const { columns, rows, channels, values } = fine;
  for (let j = 0, at = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const start = ((j >> 1) * coarse.columns + (i >> 1)) * channels;
      for (let channel = 0; channel < channels; channel++) values[at++] += coarse.values[start + channel];
    }
  }
  return fine;
}

export class UNet {
  private readonly convolutions: ReturnType<typeof decoded>[];
  /** The input of each evaluation and the output of each step, which the next evaluation reuses. */
  private readonly buffers: Float32Array[] = [];

  constructor(
    private readonly arena: Arena,
    stored: readonly StoredConvolution[],
  ) {
    this.convolutions = stored.map((one) => decoded(arena, one));
  }

  /** The result is valid until the next call. */
  evaluate(input: Maps): Maps {
    let [next, used] = [0, 0];
    const blank = (length: number) => {
      if (!(this.buffers[used]?.length >= length)) this.buffers[used] = this.arena.array(Float32Array, length);
      return this.buffers[used++].subarray(0, length).fill(0);
    };
    /** Adds the next convolution of `from` to `onto`, or to zero. */
    const step = (from: Maps, onto?: Maps): Maps => {
      const { size, stride, outputs, address } = this.convolutions[next];
      const [columns, rows] = [from.columns, from.rows].map((count) => Math.ceil(count / stride));
      const to = onto ?? { columns, rows, channels: outputs, values: blank(columns * rows * outputs) };
      const shape = [from.columns, from.rows, from.channels, outputs, size, stride] as const;
      this.arena.run('convolveLayer', rows, address, from.values.byteOffset, to.values.byteOffset, ...shape, next++);
      return to;
    };
    const copyOf = (maps: Maps) => {
      const values = blank(maps.values.length);
      values.set(maps.values);
      return { ...maps, values };
    };
    const block = (maps: Maps) => step(step(maps), maps);

    const first = step(copyOf(input));
    const levels = [step(first, copyOf(first))];
    while (levels.length < LEVELS) levels.push(block(step(levels.at(-1)!)));
    return step(step(levels.reduceRight((coarse, fine) => block(addUpsampled(fine, step(coarse))))));
  }
}
