/** To so many significant digits, with thousands grouped. The whole part is never rounded away. */
export function numberText(value: number, digits = 4): string {
  if (value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e10))
    return value.toExponential(Math.min(digits - 1, 2));
  const whole = Math.abs(value) >= 10 ** digits;
  return (value + 0).toLocaleString('en', whole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits });
}

export function durationText(seconds: number): string {
  if (seconds < 1) return 'under 1 s';
  if (seconds < 90) return `about ${Math.round(seconds)} s`;
  return seconds < 5400 ? `about ${Math.round(seconds / 60)} min` : `about ${numberText(seconds / 3600, 2)} h`;
}

/** Round values across a range, about `count` of them. */
export function roundTicks(low: number, high: number, count: number): number[] {
  if (!(high > low)) return [low];
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= 0.75 * rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

export const lengthText = (metres: number) =>
  metres >= 1000 ? `${numberText(metres / 1000)} km` : `${numberText(metres)} m`;
