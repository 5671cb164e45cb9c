import type { Grid } from '#engine/geometry/grid';

/** Σ f·exp(−i k·x) of a grid that was extended to the east and north, row by row. */
export interface Transform {
  readonly columns: number;
  readonly rows: number;
  /** The wavenumber of each column and of each row, in radians per metre. */
  readonly east: Float64Array;
  readonly north: Float64Array;
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** Cooley and Tukey's transform of one length, a power of two, in place. `sign` is that of the exponent. */
function lineTransform(length: number, sign: 1 | -1) {
  const [cos, sin] = [Math.cos, Math.sin].map((wave) =>
    new Float64Array(length / 2).map((_, i) => wave((sign * 2 * Math.PI * i) / length)),
  );
  const reversed = new Int32Array(length);
  for (let i = 1; i < length; i++) reversed[i] = (reversed[i >> 1] >> 1) | (i & 1 ? length >> 1 : 0);
  const [re, im] = [new Float64Array(length), new Float64Array(length)];
  return (real: Float64Array, imaginary: Float64Array, start: number, stride: number) => {
    for (let i = 0; i < length; i++) {
      re[reversed[i]] = real[start + i * stride];
      im[reversed[i]] = imaginary[start + i * stride];
    }
    for (let half = 1, step = length >> 1; half < length; half *= 2, step >>= 1) {
      for (let first = 0; first < length; first += 2 * half) {
        for (let a = first, b = first + half, turn = 0; a < first + half; a++, b++, turn += step) {
          const turnedRe = re[b] * cos[turn] - im[b] * sin[turn];
          const turnedIm = re[b] * sin[turn] + im[b] * cos[turn];
          re[b] = re[a] - turnedRe;
          im[b] = im[a] - turnedIm;
          re[a] += turnedRe;
          im[a] += turnedIm;
        }
      }
    }
    for (let i = 0; i < length; i++) {
      real[start + i * stride] = re[i];
      imaginary[start + i * stride] = im[i];
    }
  };
}

function transformInPlace({ columns, rows, real, imaginary }: Transform, sign: 1 | -1): void {
  const [alongRow, alongColumn] = [lineTransform(columns, sign), lineTransform(rows, sign)];
  for (let row = 0; row < rows; row++) alongRow(real, imaginary, row * columns, 1);
  for (let column = 0; column < columns; column++) alongColumn(real, imaginary, column, columns);
}

/** At least twice the length, to keep the periodic copies away. Beyond either end, the end's value fades to zero. */
function extendAxis(count: number, spacing: number) {
  const length = 2 ** Math.ceil(Math.log2(2 * count));
  const nodes = new Int32Array(length);
  const fades = new Float64Array(length).map((_, i) => {
    const [pastEnd, beforeStart] = [i - count + 1, length - i];
    nodes[i] = pastEnd <= 0 ? i : pastEnd < beforeStart ? count - 1 : 0;
    const share = Math.max(0, Math.min(pastEnd, beforeStart)) / (count / 2);
    return share < 1 ? Math.cos((Math.PI * share) / 2) ** 2 : 0;
  });
  const wavenumbers = fades.map((_, i) => (2 * Math.PI * (2 * i < length ? i : i - length)) / (length * spacing));
  return { length, nodes, fades, wavenumbers };
}

/** The grid must have no blanks, and should tend to zero toward its edges. */
export function transformGrid({ columns, rows, spacing, values }: Grid): Transform {
  const [east, north] = [extendAxis(columns, spacing[0]), extendAxis(rows, spacing[1])];
  const real = new Float64Array(east.length * north.length);
  for (let j = 0, at = 0; j < north.length; j++) {
    for (let i = 0; i < east.length; i++) {
      real[at++] = values[north.nodes[j] * columns + east.nodes[i]] * east.fades[i] * north.fades[j];
    }
  }
  const transform = {
    columns: east.length,
    rows: north.length,
    east: east.wavenumbers,
    north: north.wavenumbers,
    real,
    imaginary: new Float64Array(real.length),
  };
  transformInPlace(transform, -1);
  return transform;
}

/** A filter's gain at a wavenumber, given toward the east and north and as a length. */
export interface Response {
  gain(east: number, north: number, radial: number): number;
  /** The gain is multiplied by i. */
  readonly imaginary?: boolean;
}

/** The filtered values on the extended grid. */
export function filterTransform(transform: Transform, { gain, imaginary: turned }: Response): Float64Array {
  const { columns, rows, east, north } = transform;
  const [real, imaginary] = [transform.real, transform.imaginary].map((part) => new Float64Array(part.length));
  for (let j = 0, at = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, at++) {
      const factor = gain(east[i], north[j], Math.sqrt(east[i] ** 2 + north[j] ** 2)) / real.length;
      real[at] = factor * (turned ? -transform.imaginary[at] : transform.real[at]);
      imaginary[at] = factor * (turned ? transform.real[at] : transform.imaginary[at]);
    }
  }
  transformInPlace({ ...transform, real, imaginary }, 1);
  return real;
}
