// The settings of a run for basement, as flags, a settings file or the form give them.
import * as z from 'zod/mini';
import { InputError } from '#engine/base/input-error';
import { parsed } from '#engine/base/typed-values';
import { BASEMENT_SETTINGS } from '#engine/basement/settings';
import { setting } from '#engine/problem/setting';
import { readSettings, type PlaceOf } from '#engine/run/settings';
import type { BasementChoices } from '#main/contract/basement';
import type { SettingField, Settings } from '#main/contract/records';

const OWN = {
  ...BASEMENT_SETTINGS,
  basementRock: setting(
    {
      label: 'Basement’s rock types',
      help: 'Drill holes serve as wells: each reached the basement where it first logs one of these rock types. Put commas between them.',
      automatic: 'No drill holes are used',
      group: 'Constraints',
      type: 'list',
      form: 'ROCK,...',
    },
    z.string('give the names of rock types, with commas between them.'),
  ),
};

export const BASEMENT_FIELDS = Object.entries(OWN).map(([key, { description }]) => ({
  ...description,
  key,
})) as unknown as readonly SettingField[];

/** The settings of a 3-D run that apply here too. */
export const SHARED_KEYS = [
  'field',
  'error',
  'gradientError',
  'magneticError',
  'regional',
  'clearance',
  'elevation',
  'threads',
] as const;

/** Checks them as they were typed or saved. */
export function readBasementSettings(
  given: Readonly<Record<string, unknown>>,
  placeOf: PlaceOf = (_, label) => label,
): Settings {
  const keys = [...Object.keys(OWN), ...SHARED_KEYS];
  const unknown = Object.keys(given).find((key) => !keys.includes(key));
  if (unknown !== undefined)
    throw new InputError(
      `${placeOf(unknown, unknown)}: depth to basement has no such setting. It has ${keys.join(', ')}.`,
    );
  const own = Object.entries(OWN).map(([key, { schema, description }]) => [
    key,
    parsed<unknown>(schema, given[key] ?? null, () => placeOf(key, description.label)),
  ]);
  const shared = readSettings(sharedAmong(given), placeOf);
  return { ...shared, basement: Object.fromEntries(own) as BasementChoices };
}

export const sharedAmong = <T extends Partial<Record<(typeof SHARED_KEYS)[number], unknown>>>(settings: T) =>
  Object.fromEntries(SHARED_KEYS.map((key) => [key, settings[key] ?? null])) as Pick<T, (typeof SHARED_KEYS)[number]>;

/** As a settings file has them. */
export const flatSettings = (settings: Settings) => ({ ...settings.basement!, ...sharedAmong(settings) });
