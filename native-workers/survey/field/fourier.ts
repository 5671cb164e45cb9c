import type { Grid } from '#engine/geometry/grid';
import { transformPlane } from '#engine/numerics/fft';

/** Pads to at least twice the length, against wrap-around. Each edge value is extended with a cosine taper. */
function extendAxis(count: number, spacing: number) {
  const length = 2 ** Math.ceil(Math.log2(2 * count));
  const nodes = new Int32Array(length);
  const taper = new Float64Array(length).map((_, i) => {
    const [pastEnd, beforeStart] = [i - count + 1, length - i];
    nodes[i] = pastEnd <= 0 ? i : pastEnd < beforeStart ? count - 1 : 0;
    const fraction = Math.max(0, Math.min(pastEnd, beforeStart)) / (count / 2);
    return fraction < 1 ? Math.cos((Math.PI * fraction) / 2) ** 2 : 0;
  });
  const wavenumbers = taper.map((_, i) => (2 * Math.PI * (2 * i < length ? i : i - length)) / (length * spacing));
  return { length, nodes, taper, wavenumbers };
}

/** Σ f·exp(−i k·x) of the extended grid, row by row. It must have no blanks, and should tend to zero at its edges. */
export function transformGrid({ columns, rows, spacing, values }: Grid) {
  const [east, north] = [extendAxis(columns, spacing[0]), extendAxis(rows, spacing[1])];
  const real = new Float64Array(east.length * north.length);
  for (let j = 0, at = 0; j < north.length; j++) {
    for (let i = 0; i < east.length; i++) {
      real[at++] = values[north.nodes[j] * columns + east.nodes[i]] * east.taper[i] * north.taper[j];
    }
  }
  const imaginary = new Float64Array(real.length);
  transformPlane({ re: real, im: imaginary }, east.length, north.length, false);
  // The wavenumber of each column and of each row is in radians per metre.
  return {
    columns: east.length,
    rows: north.length,
    east: east.wavenumbers,
    north: north.wavenumbers,
    real,
    imaginary,
  };
}

export type Transform = ReturnType<typeof transformGrid>;

/** The transform of every `stride`th node, a power of two, without the waves that are too short for them. */
export function coarsened(whole: Transform, stride: number): Transform {
  if (stride === 1) return whole;
  const [columns, rows] = [whole.columns / stride, whole.rows / stride];
  const source = (i: number, count: number) => (2 * i < count ? i : i + count * (stride - 1));
  const [real, imaginary] = [whole.real, whole.imaginary].map((part) =>
    new Float64Array(columns * rows).map(
      (_, at) =>
        part[source(Math.floor(at / columns), rows) * whole.columns + source(at % columns, columns)] / stride ** 2,
    ),
  );
  const east = new Float64Array(columns).map((_, i) => whole.east[source(i, columns)]);
  const north = new Float64Array(rows).map((_, j) => whole.north[source(j, rows)]);
  return { columns, rows, east, north, real, imaginary };
}

/** A filter's gain at a wavenumber, given toward the east and north and as a length. */
export interface Response {
  gain(east: number, north: number, radial: number): number;
  /** The gain is multiplied by i. */
  readonly imaginary?: boolean;
}

/** The filtered values on the extended grid. */
export function filterTransform(transform: Transform, { gain, imaginary: isImaginary }: Response): Float64Array {
  const { columns, rows, east, north } = transform;
  const [real, imaginary] = [transform.real, transform.imaginary].map((part) => new Float64Array(part.length));
  for (let j = 0, at = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, at++) {
      const factor = gain(east[i], north[j], Math.sqrt(east[i] ** 2 + north[j] ** 2)) / real.length;
      real[at] = factor * (isImaginary ? -transform.imaginary[at] : transform.real[at]);
      imaginary[at] = factor * (isImaginary ? transform.real[at] : transform.imaginary[at]);
    }
  }
  transformPlane({ re: real, im: imaginary }, columns, rows, true);
  return real;
}
