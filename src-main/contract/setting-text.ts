import type { SettingField } from './records';

/** A setting's value as a user would type it. Automatic is empty. */
export function settingText(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (Array.isArray(value)) return value.map(settingText).join(value.some(Array.isArray) ? '; ' : ',');
  if (typeof value !== 'object') return String(value as string | number);
  const { percent, floor } = value as { percent: number; floor: number };
  return `${percent}%+${floor}`;
}

export function settingValueText({ choices, unit, type }: SettingField, value: unknown): string {
  if (value === null || value === undefined) return '';
  if (type === 'orientation')
    return (value as number[]).map((angle, i) => `${['strike', 'dip', 'plunge'][i]} ${angle}°`).join(', ');
  const text =
    type === 'range'
      ? (value as unknown[]).map((end) => settingText(end) || 'no limit').join(' to ')
      : settingText(value);
  return choices?.find((choice) => choice.value === value)?.label ?? (unit ? `${text} ${unit}` : text);
}
