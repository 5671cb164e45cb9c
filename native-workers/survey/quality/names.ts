/**
 * The form in which names are compared. Meters pad station 1 to "1.0000000", so zeros before a number and
 * all-zero or long padded decimals go. Lines 8001.1 and 8001.10 are different flights, and stay apart.
 */
export function plainName(name: string): string {
  const trimmed = name.trim();
  if (!/^-?\d+(\.\d*)?$/.test(trimmed)) return trimmed;
  const unpadded = /\.(0*|\d{4,})$/.test(trimmed) ? trimmed.replace(/\.?0*$/, '') : trimmed;
  return unpadded.replace(/^(-?)0+(?=\d)/, '$1');
}
