// The settings of a run that apply to a profile's readings too.
import { COMPONENTS, type Component } from '#engine/forward/fields/quantities';
import { ERROR_KEYS, errorFor, type DataSettings as OfSurveys } from '#engine/problem/settings';
import { readSettings, type Settings } from '#engine/run/settings';
import type { Survey } from '#engine/survey/survey';

export const DATA_KEYS = [
  'field',
  'error',
  'gradientError',
  'magneticError',
  'clearance',
  'elevation',
  'demagnetization',
] as const;

export type DataSettings = OfSurveys & Pick<Settings, 'demagnetization'>;

/** Any other setting is ignored. */
export const dataSettingsIn = (
  typed: Readonly<Record<string, unknown>>,
  placeOf?: (key: string) => string,
): DataSettings => readSettings(Object.fromEntries(DATA_KEYS.map((key) => [key, typed[key] ?? null])), placeOf);

/** Those that are not automatic. */
export const givenAmong = (settings: DataSettings) =>
  Object.fromEntries(DATA_KEYS.flatMap((key) => (settings[key] === null ? [] : [[key, settings[key]]])));

/** With each error under the key of its unit, since `error` is in that of the surveys which it was given for. */
export function errorsByUnit(settings: DataSettings, components: readonly Component[]): DataSettings {
  const all = components.map((component) => ({ component }) as Survey);
  const errors = all.map((one) => [ERROR_KEYS[COMPONENTS[one.component].unit], errorFor(one, all, settings)] as const);
  return { ...settings, error: null, ...Object.fromEntries(errors) };
}
