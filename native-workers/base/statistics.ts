export function meanOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The median, halfway between the middle two of an even count so that small groups are not biased upward. */
export function middleOf(values: Float64Array): number {
  const sorted = values.slice().sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The standard deviation of normal noise with the same median size as these residuals. */
export function robustDeviation(residuals: Float64Array): number {
  return 1.4826 * middleOf(residuals.map(Math.abs));
}
