export function meanOf(values: Float64Array | readonly number[]): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum / values.length;
}

/** Of an even count, the mean of the middle two. NaN if there are no values. */
export function medianOf(values: ArrayLike<number>): number {
  const sorted = new Float64Array(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The value that a fraction of the others lie below. It never interpolates, so it suits longitudes too. */
export function quantileOf(values: ArrayLike<number>, fraction: number): number {
  return new Float64Array(values).sort()[Math.floor(fraction * values.length)];
}

/** The standard deviation of Gaussian noise with the same median absolute value: 1.4826 × MAD. */
export function robustDeviation(residuals: Float64Array): number {
  return 1.4826 * medianOf(residuals.map(Math.abs));
}
