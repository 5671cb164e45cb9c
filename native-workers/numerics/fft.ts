// The discrete Fourier transform X(k) = Σ x(n)·exp(−2πi·k·n/N) in double precision, by Stockham's algorithm, for
// N = 2ᵃ·3ᵇ. It transforms down the rows of a matrix, for every column at once. The forward operator has a
// single-precision SIMD version (simd/assembly/fft.ts), which is too coarse for spectra and covariances.

export interface Complex {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export const complex = (length: number): Complex => ({ re: new Float64Array(length), im: new Float64Array(length) });

/** The least length that is at least `count` and has no factors but 2 and 3. */
export function fastLength(count: number): number {
  let best = Infinity;
  for (let threes = 1; threes < 3 * count; threes *= 3)
    best = Math.min(best, threes * 2 ** Math.max(0, Math.ceil(Math.log2(count / threes))));
  return best;
}

type Pass = (from: Complex, to: Complex, groups: number, run: number) => void;

const radix2: Pass = ({ re, im }, { re: outRe, im: outIm }, groups, run) => {
  for (let p = 0, apart = groups * run; p < groups; p++) {
    const [cos, sin] = [Math.cos((Math.PI * p) / groups), -Math.sin((Math.PI * p) / groups)];
    for (let a = p * run, to = 2 * a, end = a + run; a < end; a++, to++) {
      const r = re[a] - re[a + apart];
      const i = im[a] - im[a + apart];
      outRe[to] = re[a] + re[a + apart];
      outIm[to] = im[a] + im[a + apart];
      outRe[to + run] = r * cos - i * sin;
      outIm[to + run] = r * sin + i * cos;
    }
  }
};

const radix3: Pass = ({ re, im }, { re: outRe, im: outIm }, groups, run) => {
  const height = Math.sqrt(3) / 2;
  for (let p = 0, apart = groups * run; p < groups; p++) {
    const cos = Math.cos((2 * Math.PI * p) / (3 * groups));
    const sin = -Math.sin((2 * Math.PI * p) / (3 * groups));
    const cos2 = cos * cos - sin * sin;
    const sin2 = 2 * cos * sin;
    for (let a = p * run, to = 3 * a, end = a + run; a < end; a++, to++) {
      const sumRe = re[a + apart] + re[a + 2 * apart];
      const sumIm = im[a + apart] + im[a + 2 * apart];
      const sideRe = height * (im[a + apart] - im[a + 2 * apart]);
      const sideIm = height * (re[a + 2 * apart] - re[a + apart]);
      const midRe = re[a] - sumRe / 2;
      const midIm = im[a] - sumIm / 2;
      outRe[to] = re[a] + sumRe;
      outIm[to] = im[a] + sumIm;
      outRe[to + run] = (midRe + sideRe) * cos - (midIm + sideIm) * sin;
      outIm[to + run] = (midRe + sideRe) * sin + (midIm + sideIm) * cos;
      outRe[to + 2 * run] = (midRe - sideRe) * cos2 - (midIm - sideIm) * sin2;
      outIm[to + 2 * run] = (midRe - sideRe) * sin2 + (midIm - sideIm) * cos2;
    }
  }
};

const swapped = ({ re, im }: Complex): Complex => ({ re: im, im: re });

/** In place and unscaled, with exp(−i…) unless `inverse`. `rows` must be a `fastLength`. */
export function transformRows(data: Complex, spare: Complex, rows: number, width: number, inverse = false): void {
  let [from, to] = inverse ? [swapped(data), swapped(spare)] : [data, spare];
  const home = from;
  for (let left = rows, run = width; left > 1;) {
    const radix = left % 3 === 0 ? 3 : 2;
    (radix === 3 ? radix3 : radix2)(from, to, (left /= radix), run);
    run *= radix;
    [from, to] = [to, from];
  }
  if (from === home) return;
  home.re.set(from.re.subarray(0, rows * width));
  home.im.set(from.im.subarray(0, rows * width));
}

export function transpose(from: Float64Array, to: Float64Array, rows: number, columns: number): void {
  for (let j = 0, at = 0; j < rows; j++) for (let i = 0; i < columns; i++) to[i * rows + j] = from[at++];
}

/** Both ways across a matrix, in place and unscaled. */
export function transformPlane(data: Complex, columns: number, rows: number, inverse: boolean): void {
  const spare = complex(data.re.length);
  transformRows(data, spare, rows, columns, inverse);
  for (const part of ['re', 'im'] as const) transpose(data[part], spare[part], rows, columns);
  transformRows(spare, data, columns, rows, inverse);
  for (const part of ['re', 'im'] as const) transpose(spare[part], data[part], columns, rows);
}
