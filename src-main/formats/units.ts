import type { GradientUnit, GravityUnit, LengthUnit, MagneticUnit, ResolvedChoices } from '#main/contract/imports';
import { COMPONENTS, type Component } from '#main/contract/quantities';
import { termsOf } from './text/words';

export const TO_METRES: Readonly<Record<LengthUnit, number>> = {
  m: 1,
  km: 1000,
  ft: 0.3048,
  'us-ft': 1200 / 3937,
  dm: 0.1,
  cm: 0.01,
  mm: 0.001,
};
export const TO_MGAL: Readonly<Record<GravityUnit, number>> = {
  mGal: 1,
  uGal: 1e-3,
  'um/s2': 0.1,
  'm/s2': 1e5,
  Gal: 1e3,
};
const TO_EOTVOS: Readonly<Record<GradientUnit, number>> = {
  E: 1,
  'mGal/km': 10,
  'mGal/m': 1e4,
  'uGal/m': 10,
  's-2': 1e9,
};
export const TO_NANOTESLA: Readonly<Record<MagneticUnit, number>> = { nT: 1, pT: 1e-3, uT: 1e3, T: 1e9 };

const spelled = (name: string) =>
  ` ${name
    .toLowerCase()
    .replace(/[µμ]/g, 'u')
    .replaceAll('²', '2')
    .replaceAll('⁻', '-')
    .replace(/[_()[\],^*×]/g, ' ')} `;

/** The unit that ends a name such as ELEVFT or BA267MGAL. */
const lastTerm = (name: string) => / (m|ft|feet|mgal|ugal|gu|nt)$/.exec(termsOf(name))?.[1] ?? '';
const withLastTerm = (name: string) =>
  `${spelled(name)}${/[a-z](M|Ft|Feet|Mgal|MGal|Ugal)$/.exec(name)?.[1].toLowerCase() ?? lastTerm(name)} `;

const POWER = String.raw`(?:1e|10\^?)(-\d+)`;
const UNIT = String.raw`(?:[mµμu]?gals?|nt|gammas?|m|met(?:re|er)s?|ft|feet|deg\w*|m ?/ ?s\W?[2²]|m ?s\W{0,2}[2²])`;
const FRACTIONS: Readonly<Record<string, number>> = { tenth: 0.1, hundredth: 0.01, thousandth: 0.001 };

/** What a column is multiplied by to be in the unit that it names: 0.1 for "0.1 mGal", "mGal*10" or "mGal/10". */
export function scaleIn(name: string): number {
  const text = name.slice(0, 300).toLowerCase().replaceAll('_', ' ');
  const fraction = /\b(tenth|hundredth|thousandth)s?\b/.exec(text)?.[1];
  if (fraction) return FRACTIONS[fraction];
  const [, decimal, power] =
    new RegExp(String.raw`[([ ][x×*]? ?(?:(0\.0*1)|${POWER}) ?${UNIT}(?![a-z])`).exec(text) ?? [];
  // Without brackets, "0.1 m" may be the height of a sensor.
  if (power || (decimal && /[([]/.test(text))) return Number(decimal ?? `1e${power}`);
  const [, divisor] = new RegExp(String.raw`(?<![a-z])${UNIT} ?[x×*/] ?(10+)(?![\d^e-])`).exec(text) ?? [];
  return divisor ? 1 / Number(divisor) : 1;
}

/** Units that no choice offers, each with its size in one that is offered. */
const RARE_UNITS = [
  [/ nm ?[/.]? ?s ?-?2 /, 1e-3, 'um/s2'],
  [/ (yds?|yards) /, 3, 'ft'],
  [/ fathoms? /, 6, 'ft'],
  [/ links /, 0.66, 'ft'],
  [/ chains /, 66, 'ft'],
  [/ miles /, 5280, 'ft'],
] as const;

export function rareUnitIn(name: string): { size: number; unit: string } | undefined {
  const [, size, unit] = RARE_UNITS.find(([pattern]) => pattern.test(spelled(name))) ?? [];
  return unit && { size: size!, unit };
}

export function lengthUnitIn(name: string): LengthUnit | undefined {
  const text = withLastTerm(name);
  if (/ (us[ -]?(survey )?(ft|feet|foot)|ftus) /.test(text)) return 'us-ft';
  if (/ (ft|feet|foot|pieds|pies|pés|fu(ß|ss)) /.test(text)) return 'ft';
  if (/ (km|kilomet\w+) /.test(text)) return 'km';
  if (/ (dm|decimet\w+) /.test(text)) return 'dm';
  if (/ (cm|centimet\w+) /.test(text)) return 'cm';
  if (/ (mm|millimet\w+) /.test(text)) return 'mm';
  return / (m|met(re|er)s?|masl|mamsl)( |\/10)/.test(text) ? 'm' : undefined;
}

export function gravityUnitIn(name: string): GravityUnit | undefined {
  const text = withLastTerm(name);
  if (/ (ugals?|microgals?) /.test(text)) return 'uGal';
  if (/ (um ?[/.]? ?s(ec)? ?-?2|um\/s\/s|un ?[/.]? ?kg( ?-1)?|micromet\w+|microm|gravity units?|gu|g\.u\.) /.test(text))
    return 'um/s2';
  if (/ (m ?[/.]? ?s ?-?2|n\/kg) /.test(text)) return 'm/s2';
  if (/ (mgals?|milligals?)( |\/10)/.test(text)) return 'mGal';
  return /[([]gals?[)\]]/i.test(name) ? 'Gal' : undefined;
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
  const text = withLastTerm(name);
  if (/ (pt|picoteslas?) /.test(text)) return 'pT';
  if (/ (ut|microteslas?) /.test(text)) return 'uT';
  if (/ (nt|nanoteslas?|gammas?) /.test(text)) return 'nT';
  return / teslas? /.test(text) || /[([]T[)\]]/.test(name) ? 'T' : undefined;
}

/** Text in brackets that looks like a unit and is no density, for a name in which no unit is known. */
export function unknownUnitIn(name: string): string | undefined {
  const brackets = Array.from(name.matchAll(/[([]([^([)\]]*)[)\]]/g), ([, text]) => text.trim());
  const isUnit = /\p{L} ?\/ ?(kg|t|s|sec|k?m)\b|\bs\W{0,2}[2²]|gals?\b|[µμ]|^([munk](gl?|gs|oe|t)|gauss|g|oe)$/iu;
  return brackets.find((text) => isUnit.test(text) && !/(g|t) ?\/ ?(c?m|cc)/i.test(text));
}

/** What turns a component's column into Plumbline's unit. A column of errors, by `name`, may state a unit of its own. */
export function factorOf(component: Component, choices: ResolvedChoices, name = ''): number {
  const { unit } = COMPONENTS[component];
  if (unit === 'mGal') return TO_MGAL[gravityUnitIn(name) ?? choices.gravityUnit];
  if (unit === 'E') return TO_EOTVOS[gradientUnitIn(name) ?? choices.gradientUnit];
  return TO_NANOTESLA[magneticUnitIn(name) ?? choices.magneticUnit];
}
