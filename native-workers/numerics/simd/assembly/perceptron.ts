// The network of `priors/learned/network.ts`, which gives the order of its weights.
import { addProduct, sumF32 } from './lanes';

const HIDDEN_BYTES: usize = 32 * 4;

/** out = max(0, bias + weights·input). Returns the address after the layer's weights. */
function hiddenLayer(weights: usize, input: usize, inputCount: i32, out: usize): usize {
  for (let part: usize = 0; part < HIDDEN_BYTES; part += 64) {
    let row = weights + part;
    let a = v128.load(row);
    let b = v128.load(row, 16);
    let c = v128.load(row, 32);
    let d = v128.load(row, 48);
    for (let at = input, end = input + <usize>inputCount * 4; at < end; at += 4) {
      const value = v128.load32_splat(at);
      row += HIDDEN_BYTES;
      a = addProduct(a, value, v128.load(row));
      b = addProduct(b, value, v128.load(row, 16));
      c = addProduct(c, value, v128.load(row, 32));
      d = addProduct(d, value, v128.load(row, 48));
    }
    const zero = f32x4.splat(0);
    v128.store(out + part, f32x4.pmax(a, zero));
    v128.store(out + part, f32x4.pmax(b, zero), 16);
    v128.store(out + part, f32x4.pmax(c, zero), 32);
    v128.store(out + part, f32x4.pmax(d, zero), 48);
  }
  return weights + <usize>(inputCount + 1) * HIDDEN_BYTES;
}

/** `outputs` is followed by working space for the two hidden layers. */
export function perceptron(weights: usize, inputs: usize, inputCount: i32, outputs: usize): void {
  const first = outputs + 16;
  const second = first + HIDDEN_BYTES;
  let row = hiddenLayer(weights, inputs, inputCount, first);
  row = hiddenLayer(row, first, 32, second);
  for (let output = 0; output < 2; output++, row += HIDDEN_BYTES + 4) {
    let sum = f32x4.splat(0);
    for (let at: usize = 0; at < HIDDEN_BYTES; at += 16)
      sum = addProduct(sum, v128.load(second + at), v128.load(row + at, 4));
    store<f32>(outputs + <usize>output * 4, load<f32>(row) + <f32>sumF32(sum));
  }
}
