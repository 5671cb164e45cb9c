// The demagnetizing tensor N of an even lattice of prisms: H = −N·M is the field at their centres of a uniform
// magnetization in each. It depends only on their offset, so its product is a convolution, made by FFT.
// Vectors list all the east parts, then north, then down, each with depth fastest, then east, then north.
import { complex, fastLength, transformRows, transpose, type Complex } from '#engine/numerics/fft';

/** North, east and down: the axes from the slowest to the fastest. */
export type Triple = readonly number[];

export const productOf = (sizes: Triple) => sizes[0] * sizes[1] * sizes[2];

/** A 3-D transform that skips the lines which hold only padding. A spectrum has its axes in the order 2, 0, 1. */
class PaddedTransform {
  private readonly spare: Complex;

  constructor(
    private readonly counts: Triple,
    private readonly period: Triple,
  ) {
    this.spare = complex(productOf(period));
  }

  private transpose(data: Complex, rows: number, width: number): void {
    for (const part of ['re', 'im'] as const) {
      const [from, to] = [data[part], this.spare[part]];
      transpose(from, to, rows, width);
      from.set(to.subarray(0, rows * width));
    }
  }

  private widthAt(axis: number): number {
    return this.counts.reduce((width, count, i) => width * (i < axis ? this.period[i] : i > axis ? count : 1), 1);
  }

  forward(data: Complex): void {
    for (let axis = 0; axis < 3; axis++) {
      const [rows, width] = [this.period[axis], this.widthAt(axis)];
      for (const part of [data.re, data.im]) part.fill(0, this.counts[axis] * width, rows * width);
      transformRows(data, this.spare, rows, width);
      if (axis < 2) this.transpose(data, rows, width);
    }
  }

  inverse(data: Complex): void {
    for (let axis = 2; axis >= 0; axis--) {
      const [rows, width] = [this.period[axis], this.widthAt(axis)];
      if (axis < 2) this.transpose(data, width, rows);
      transformRows(data, this.spare, rows, width, true);
    }
  }
}

type Corner = (north: number, east: number, down: number, range: number) => number;

/** ee, nn, dd, en, ed and nd: the corner function of −∇∇∫dV/r, and the axes along which it is odd. */
const ELEMENTS: readonly (readonly [Corner, readonly number[]])[] = [
  [(n, e, d, r) => Math.atan((n * d) / (e * r)), []],
  [(n, e, d, r) => Math.atan((e * d) / (n * r)), []],
  [(n, e, d, r) => Math.atan((e * n) / (d * r)), []],
  [(n, e, d) => -Math.asinh(d / Math.sqrt(e * e + n * n)), [0, 1]],
  [(n, e, d) => -Math.asinh(n / Math.sqrt(e * e + d * d)), [1, 2]],
  [(n, e, d) => -Math.asinh(e / Math.sqrt(n * n + d * d)), [0, 2]],
];

/** Writes one element of N at every offset, wrapped round the period and scaled for the inverse transform. */
function fillElement(element: number, counts: Triple, steps: Triple, period: Triple, out: Float64Array): void {
  const [corner, odd] = ELEMENTS[element];
  const [rows, columns, layers] = counts.map((count) => count + 1);
  const nodes = new Float64Array(rows * columns * layers);
  for (let j = 0, at = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const [n, e] = [(j - 0.5) * steps[0], (i - 0.5) * steps[1]];
      for (let k = 0; k < layers; k++) {
        const d = (k - 0.5) * steps[2];
        nodes[at++] = corner(n, e, d, Math.sqrt(n * n + e * e + d * d));
      }
    }
  }
  for (const stride of [1, layers, layers * columns])
    for (let at = 0; at < nodes.length - stride; at++) nodes[at] = nodes[at + stride] - nodes[at];
  const signOf = (axis: number, offset: number) => (odd.includes(axis) ? Math.sign(offset) : 1);
  const [scale, isOddDown] = [1 / (4 * Math.PI * productOf(period)), odd.includes(2)];
  for (let j = 1 - counts[0]; j < counts[0]; j++) {
    for (let i = 1 - counts[1]; i < counts[1]; i++) {
      const from = (Math.abs(j) * columns + Math.abs(i)) * layers;
      const to = (((j + period[0]) % period[0]) * period[1] + ((i + period[1]) % period[1])) * period[2];
      const factor = scale * signOf(0, j) * signOf(1, i);
      for (let k = isOddDown ? 1 : 0; k < counts[2]; k++) {
        out[to + k] = factor * nodes[from + k];
        if (k > 0) out[to + period[2] - k] = isOddDown ? -out[to + k] : out[to + k];
      }
    }
  }
}

/** Returns the product with N, which it writes over the magnetization. `steps` are the prisms' sizes. */
export function latticeTensor(counts: Triple, steps: Triple): (vectors: readonly Float64Array[]) => void {
  const period = counts.map((count) => fastLength(2 * count - 1));
  const whole = new PaddedTransform(period, period);
  // Every element is even under a reversal of the offset, so its spectrum is real, and two share a transform.
  const [ee, nn, dd, en, ed, nd] = [0, 2, 4].flatMap((element) => {
    const pair = complex(productOf(period));
    fillElement(element, counts, steps, period, pair.re);
    fillElement(element + 1, counts, steps, period, pair.im);
    whole.forward(pair);
    return [Float32Array.from(pair.re), Float32Array.from(pair.im)];
  });
  const transform = new PaddedTransform(counts, period);
  const [level, vertical] = [complex(productOf(period)), complex(productOf(period))];
  const [rows, columns, layers] = period;

  /** `level` is the spectrum of east + i·north, so each wavenumber is taken together with its opposite. */
  function multiply({ re, im }: Complex, { re: downRe, im: downIm }: Complex): void {
    for (let k = 0, a = 0; k < layers; k++) {
      for (let j = 0; j < rows; j++) {
        const opposite = (((layers - k) % layers) * rows + ((rows - j) % rows)) * columns;
        for (let i = 0; i < columns; i++, a++) {
          const b = opposite + (i && columns - i);
          if (b < a) continue;
          const eastRe = (re[a] + re[b]) / 2;
          const eastIm = (im[a] - im[b]) / 2;
          const northRe = (im[a] + im[b]) / 2;
          const northIm = (re[b] - re[a]) / 2;
          const xRe = ee[a] * eastRe + en[a] * northRe + ed[a] * downRe[a];
          const xIm = ee[a] * eastIm + en[a] * northIm + ed[a] * downIm[a];
          const yRe = en[a] * eastRe + nn[a] * northRe + nd[a] * downRe[a];
          const yIm = en[a] * eastIm + nn[a] * northIm + nd[a] * downIm[a];
          const zIm = ed[a] * eastIm + nd[a] * northIm + dd[a] * downIm[a];
          downRe[b] = downRe[a] = ed[a] * eastRe + nd[a] * northRe + dd[a] * downRe[a];
          downIm[b] = -zIm;
          downIm[a] = zIm;
          re[b] = xRe + yIm;
          im[b] = yRe - xIm;
          re[a] = xRe - yIm;
          im[a] = yRe + xIm;
        }
      }
    }
  }

  return (vectors) => {
    const parts = [level.re, level.im, vertical.re];
    parts.forEach((part, axis) => part.set(vectors[axis]));
    vertical.im.fill(0, 0, productOf(counts));
    for (const data of [level, vertical]) transform.forward(data);
    multiply(level, vertical);
    for (const data of [level, vertical]) transform.inverse(data);
    parts.forEach((part, axis) => vectors[axis].set(part.subarray(0, productOf(counts))));
  };
}
