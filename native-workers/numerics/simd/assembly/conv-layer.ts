// A convolutional layer of `priors/histories/unet.ts`. Maps list channels fastest, then east, then north.
import { addProduct } from './lanes';

/**
 * Adds one row of the convolution to `output`. The weights are the biases, and then by row, column, input and output.
 * The outputs are a multiple of 16. With `rectify`, negative inputs count as zero.
 */
export function convolveLayer(
  row: i32,
  thread: i32,
  weights: usize,
  input: usize,
  output: usize,
  columns: i32,
  rows: i32,
  inputs: i32,
  outputs: i32,
  size: i32,
  stride: i32,
  rectify: i32,
): void {
  const outColumns = (columns + stride - 1) / stride;
  const outBytes = <usize>outputs * 4;
  const least = f32x4.splat(rectify ? 0 : -Infinity);
  const top = row * stride - (size >> 1);
  for (let column = 0; column < outColumns; column++) {
    const left = column * stride - (size >> 1);
    const first = max(0, -left);
    const runBytes = <usize>((min(size, columns - left) - first) * inputs) * 4;
    const out = output + <usize>(row * outColumns + column) * outBytes;
    for (let part: usize = 0; part < outBytes; part += 64) {
      let a = v128.load(weights + part);
      let b = v128.load(weights + part, 16);
      let c = v128.load(weights + part, 32);
      let d = v128.load(weights + part, 48);
      for (let j = max(0, -top); j < min(size, rows - top); j++) {
        let weight = weights + part + <usize>(1 + (j * size + first) * inputs) * outBytes;
        const start = input + <usize>(((top + j) * columns + left + first) * inputs) * 4;
        for (let at = start; at < start + runBytes; at += 4, weight += outBytes) {
          const value = f32x4.pmax(v128.load32_splat(at), least);
          a = addProduct(a, value, v128.load(weight));
          b = addProduct(b, value, v128.load(weight, 16));
          c = addProduct(c, value, v128.load(weight, 32));
          d = addProduct(d, value, v128.load(weight, 48));
        }
      }
      v128.store(out + part, f32x4.add(a, v128.load(out + part)));
      v128.store(out + part, f32x4.add(b, v128.load(out + part, 16)), 16);
      v128.store(out + part, f32x4.add(c, v128.load(out + part, 32)), 32);
      v128.store(out + part, f32x4.add(d, v128.load(out + part, 48)), 48);
    }
  }
}
