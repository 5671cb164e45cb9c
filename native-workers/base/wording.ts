export function counted(count: number, noun: string): string {
  return `${integerText(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function inMetres(value: number): string {
  return `${figure(value)} m`;
}

export function listed(names: readonly string[], most = 10): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}

/** A number to `digits` significant figures, with thousands separators. */
export const figure = (value: number, digits = 3) =>
  (value || 0).toLocaleString('en', { maximumSignificantDigits: digits });

export const integerText = (count: number) => count.toLocaleString('en');

/** A plane's gradient in words, from its change per metre toward the east and north. */
export function describeSlope([east, north]: readonly [number, number], unit: string): string {
  const bearing = Math.round((Math.atan2(east, north) * 180) / Math.PI + 360) % 360;
  return `${figure(1000 * Math.hypot(east, north))} ${unit}/km toward a bearing of ${bearing}°`;
}
