import type { SettingField } from './records';
import type { RockUnit } from './rock-units';

/** As in "Ore (3.4 ± 0.1 g/cm³, 0.02 SI)". */
function unitText({ name, density, densitySd, susceptibility, susceptibilitySd }: RockUnit): string {
  const part = (value: number | null, sd: number | null, unit: string) =>
    (value ?? null) === null ? [] : [`${value}${sd ? ` ± ${sd}` : ''} ${unit}`];
  return `${name} (${[...part(density, densitySd, 'g/cm³'), ...part(susceptibility, susceptibilitySd, 'SI')].join(', ')})`;
}

/** A setting's value as a user would type it. Automatic is empty. */
export function settingText(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (Array.isArray(value))
    return value.map(settingText).join(value.some((part) => part instanceof Object) ? '; ' : ',');
  if (typeof value !== 'object') return String(value as string | number);
  if ('name' in value) return unitText(value as RockUnit);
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
