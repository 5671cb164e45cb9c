/** A setting's value as a user would type it. Automatic is empty. */
export function settingText(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (Array.isArray(value)) return value.map(settingText).join(value.some(Array.isArray) ? '; ' : ',');
  if (typeof value !== 'object') return String(value as string | number);
  const { percent, floor } = value as { percent: number; floor: number };
  return `${percent}%+${floor}`;
}
