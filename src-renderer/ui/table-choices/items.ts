import type { Inspection } from '#main/contract/imports';
import { COMPONENTS } from '#main/contract/quantities';

/** The unit that a survey's first component is held in. */
export const unitOfSurvey = ({ components }: Inspection): string => COMPONENTS[components?.[0] ?? 'gz'].unit;

export const UNIT_TITLES = {
  ...{ m: 'metres', km: 'kilometres', ft: 'feet', 'us-ft': 'US survey feet', deg: 'degrees' },
  ...{ dm: 'decimetres', cm: 'centimetres', mm: 'millimetres' },
  ...{ Gal: 'Gal', mGal: 'mGal', uGal: 'µGal', 'um/s2': 'µm/s²', 'm/s2': 'm/s²' },
  ...{ E: 'eötvös', 'mGal/km': 'mGal/km', 'mGal/m': 'mGal/m', 'uGal/m': 'µGal/m', 's-2': 's⁻²' },
  ...{ nT: 'nT', pT: 'pT', uT: 'µT', T: 'T' },
};

export const unitItems = (units: readonly (keyof typeof UNIT_TITLES)[]) =>
  units.map((value) => ({ value, title: UNIT_TITLES[value] }));

/** Columns count from 1, and 0 is none. */
export const columnItems = (titles: readonly string[]) => [
  ...titles.map((title, place) => ({ value: place + 1, title })),
  { value: 0, title: 'None' },
];
