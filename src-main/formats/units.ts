import type { GradientUnit, GravityUnit, LengthUnit, MagneticUnit, ResolvedChoices } from '../api/imports';
import { COMPONENTS, type Component } from '../api/quantities';

export const TO_METRES: Readonly<Record<LengthUnit, number>> = { m: 1, km: 1000, ft: 0.3048, 'us-ft': 1200 / 3937 };
export const TO_MGAL: Readonly<Record<GravityUnit, number>> = { mGal: 1, uGal: 1e-3, 'um/s2': 0.1, 'm/s2': 1e5 };
const TO_EOTVOS: Readonly<Record<GradientUnit, number>> = {
  E: 1,
  'mGal/km': 10,
  'mGal/m': 1e4,
  'uGal/m': 10,
  's-2': 1e9,
};
const TO_NANOTESLA: Readonly<Record<MagneticUnit, number>> = { nT: 1, pT: 1e-3, uT: 1e3, T: 1e9 };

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

export function gradientUnitIn(name: string): GradientUnit | undefined {
  const text = spelled(name).replace(/ ?\/ ?| per /g, '/');
  if (/ mgals?[/ ]km /.test(text)) return 'mGal/km';
  if (/ mgals?[/ ]m /.test(text)) return 'mGal/m';
  if (/ (u|micro)gals?[/ ]m /.test(text)) return 'uGal/m';
  if (/ (s-2|1\/s ?2|s -2) /.test(text)) return 's-2';
  return / (e|eo|eö|e[oö]tv[oö]s|ns-2) /.test(text) ? 'E' : undefined;
}

export function magneticUnitIn(name: string): MagneticUnit | undefined {
  const text = spelled(name);
  if (/ (pt|picoteslas?) /.test(text)) return 'pT';
  if (/ (ut|microteslas?) /.test(text)) return 'uT';
  if (/ (nt|nanoteslas?|gammas?) /.test(text)) return 'nT';
  return / teslas? /.test(text) || /[([]T[)\]]/.test(name) ? 'T' : undefined;
}

/** What turns a component's column into Plumbline's unit. A column of errors, by `name`, may state a unit of its own. */
export function factorOf(component: Component, choices: ResolvedChoices, name = ''): number {
  const { unit } = COMPONENTS[component];
  if (unit === 'mGal') return TO_MGAL[gravityUnitIn(name) ?? choices.gravityUnit];
  if (unit === 'E') return TO_EOTVOS[gradientUnitIn(name) ?? choices.gradientUnit];
  return TO_NANOTESLA[magneticUnitIn(name) ?? choices.magneticUnit];
}
