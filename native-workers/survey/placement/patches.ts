// Readings as a plane, plus a random potential field, plus white noise, fitted in small patches by restricted maximum
// likelihood. A sheet of random sources at depth h gives the covariance (1 + (r/2h)²)^−3/2 at a distance r.
import { pickPoints, rangeOf, spanOf, type Points } from '#engine/geometry/points';
import { symmetricEigen } from '#engine/numerics/linalg/symmetric-eigen';
import { addScaled, dot, norm } from '#engine/numerics/linalg/vectors';
import { polynomialBasis } from '../regional';

export interface PointReadings extends Points {
  readonly values: Float64Array;
}

const PATCH_SIZE = 96;
const DEPTH_STEP = 1.6;
/** Ratios of the field's variance to the noise's, as powers of ten. */
const RATIOS = Array.from({ length: 41 }, (_, i) => 10 ** (i / 4 - 2));

export const pickSample = (sample: PointReadings, rows: ArrayLike<number>): PointReadings => ({
  ...pickPoints(sample, rows),
  values: Float64Array.from(rows, (row) => sample.values[row]),
});

/** The readings less their least-squares polynomial of this degree. */
export function detrendedValues(
  sample: PointReadings,
  degree: number,
  basis = polynomialBasis(sample, degree),
): Float64Array {
  const values = sample.values.map((value) => value - sample.values[0]);
  for (const term of basis) addScaled(values, -dot(term, values), term);
  return values;
}

/** Orders rows by position alone, so that no result depends on the order of a file. */
export const byPosition =
  ({ x, y, z }: Points) =>
  (a: number, b: number) =>
    x[a] - x[b] || y[a] - y[b] || z[a] - z[b];

/** Halves the rows across their longest side until each part is small. */
export function patchesOf(stations: Points, rows: readonly number[]): number[][] {
  const spans = [stations.x, stations.y, stations.z].map((axis) => spanOf(rows.map((row) => axis[row])));
  const axis = [stations.x, stations.y, stations.z][spans.indexOf(rangeOf(spans)[1])];
  const tie = byPosition(stations);
  const sorted = rows.toSorted((a, b) => axis[a] - axis[b] || tie(a, b));
  if (sorted.length <= PATCH_SIZE) return [sorted];
  const half = sorted.length >> 1;
  return [...patchesOf(stations, sorted.slice(0, half)), ...patchesOf(stations, sorted.slice(half))];
}

/** The covariance, with the plane projected out of its rows and columns. */
function covarianceOf({ x, y, z }: Points, depth: number, plane: readonly Float64Array[]): Float64Array {
  const size = x.length;
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const base = 1 + ((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2 + (z[i] - z[j]) ** 2) / (4 * depth * depth);
      matrix[i * size + j] = matrix[j * size + i] = 1 / (base * Math.sqrt(base));
    }
  }
  const rows = Array.from(x, (_, i) => matrix.subarray(i * size, (i + 1) * size));
  for (const term of plane) {
    const product = Float64Array.from(rows, (row) => dot(row, term));
    addScaled(product, -dot(product, term) / 2, term);
    rows.forEach((row, i) => (addScaled(row, -term[i], product), addScaled(row, -product[i], term)));
  }
  return matrix;
}

/** The sources lie at least `leastDepth` metres below the stations. Undefined if a plane fits every reading. */
export function fitPatch(patch: PointReadings, leastDepth: number) {
  const plane = polynomialBasis(patch, 1);
  const values = detrendedValues(patch, 1, plane);
  const count = values.length - plane.length;
  if (count < 1 || !(norm(values) > 1e-12 * norm(patch.values))) return undefined;

  const fitAt = (depth: number) => {
    const basis = symmetricEigen(covarianceOf(patch, depth, plane), values.length);
    const parts = values.slice();
    basis.toEigen(parts);
    const fits = RATIOS.map((ratio) => {
      const noiseFractions = basis.values.map((value) => 1 / (1 + ratio * Math.max(0, value)));
      const noise = noiseFractions.reduce((sum, fraction, i) => sum + fraction * parts[i] ** 2, 0) / count;
      return {
        noiseFractions,
        noise,
        deviance: noiseFractions.reduce((sum, fraction) => sum - Math.log(fraction), count * Math.log(noise)),
      };
    });
    return { basis, parts, depth, ...fits.reduce((a, b) => (b.deviance < a.deviance ? b : a)) };
  };
  const extent = Math.max(spanOf(patch.x), spanOf(patch.y), spanOf(patch.z));
  let best = fitAt(leastDepth);
  for (let depth = DEPTH_STEP * leastDepth; depth < extent; depth *= DEPTH_STEP) {
    const fit = fitAt(depth);
    if (fit.deviance < best.deviance) best = fit;
    else if (fit.deviance > best.deviance + 4) break;
  }
  const residuals = best.parts.map((part, i) => part * best.noiseFractions[i]);
  best.basis.fromEigen(residuals);
  return {
    /** The variance of the noise, and the degrees of freedom that it rests on. */
    noise: best.noise,
    freedom: best.noiseFractions.reduce((sum, fraction) => sum + fraction, -plane.length),
    /** The depth h of the sources, in metres below the stations. */
    depth: best.depth,
    /** The root mean square of the readings about their plane. */
    anomaly: norm(values) / Math.sqrt(count),
    /** What the plane and the field leave of each reading. */
    residuals,
  };
}

export type PatchFit = NonNullable<ReturnType<typeof fitPatch>>;
