import type { GravityUnit, LengthUnit } from '../api/imports';

export const TO_METRES: Readonly<Record<LengthUnit, number>> = { m: 1, km: 1000, ft: 0.3048, 'us-ft': 1200 / 3937 };
export const TO_MGAL: Readonly<Record<GravityUnit, number>> = { mGal: 1, uGal: 1e-3, 'um/s2': 0.1, 'm/s2': 1e5 };

const spelled = (name: string) =>
  ` ${name
    .toLowerCase()
    .replace(/[µμ]/g, 'u')
    .replaceAll('²', '2')
    .replace(/[_()[\],^]/g, ' ')} `;

export function lengthUnitIn(name: string): LengthUnit | undefined {
  const text = spelled(name);
  if (/ (us[ -]?(survey )?(ft|feet|foot)|ftus) /.test(text)) return 'us-ft';
  if (/ (ft|feet|foot) /.test(text)) return 'ft';
  if (/ (km|kilomet\w+) /.test(text)) return 'km';
  return / (m|met(re|er)s?) /.test(text) ? 'm' : undefined;
}

export function gravityUnitIn(name: string): GravityUnit | undefined {
  const text = spelled(name);
  if (/ (ugals?|microgals?) /.test(text)) return 'uGal';
  if (/ (um ?\/? ?s ?-?2|um\/s\/s|micromet\w+|gu|g\.u\.) /.test(text)) return 'um/s2';
  if (/ m ?\/? ?s ?-?2 /.test(text)) return 'm/s2';
  return / (mgals?|milligals?) /.test(text) ? 'mGal' : undefined;
}
