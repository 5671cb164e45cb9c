import { InputError } from '#engine/base/input-error';
import { integerText } from '#engine/base/wording';
import { ofMethod, readSettings, SETTING_FIELDS, type PlaceOf } from '#engine/run/settings';
import type { SettingKey, Settings, Sweep } from '#main/contract/records';
import { settingValueText } from '#main/contract/setting-text';

export interface Variant {
  readonly settings: Settings;
  /** Its swept values, for the run's name. */
  readonly detail: string;
}

const MAX_RUNS = 1000;
/** Settings that the operator depends on. They vary slowest, so that neighbouring runs share it. */
const OPERATOR_KEYS = ['threads', 'cellSize', 'topLayer', 'depth', 'clearance', 'elevation', 'operator', 'error'];

/** `place` is that of its value among those swept, which names a table of rock units. */
function describe(key: string, settings: Settings, place: number): string {
  const field = SETTING_FIELDS.find((one) => one.key === key)!;
  if (field.type === 'units') return settings.units ? `${field.label} table ${place + 1}` : 'No rock units';
  // An error's floor is in the readings' own unit, and a word has none.
  const isBare = field.type === 'error' || typeof settings[field.key] === 'string';
  return `${field.label} ${settingValueText(isBare ? { ...field, unit: undefined } : field, settings[field.key]) || 'automatic'}`;
}

/** The settings of each combination of a sweep's values, all checked. */
export function expandSweep(base: Readonly<Record<string, unknown>>, sweep: Sweep = {}, placeOf?: PlaceOf): Variant[] {
  const rank = (key: string) => (OPERATOR_KEYS.includes(key) ? OPERATOR_KEYS.indexOf(key) : OPERATOR_KEYS.length);
  const keys = Object.keys(sweep).sort((a, b) => rank(a) - rank(b));
  const empty = keys.find((key) => sweep[key].length === 0);
  if (empty) throw new InputError(`The sweep has no values for ${empty}.`);
  const count = keys.reduce((product, key) => product * sweep[key].length, 1);
  if (count > MAX_RUNS)
    throw new InputError(
      `The sweep has ${integerText(count)} combinations, and the limit is ${integerText(MAX_RUNS)}.`,
    );

  const combinations = keys.reduce(
    (sofar, key) => sofar.flatMap((values) => sweep[key].map((value) => ({ ...values, [key]: value }))),
    [base],
  );
  const variants = combinations.map((values) => {
    const given = readSettings(values, placeOf);
    // Sweeping another method's setting is a mistake, unless methods are swept too.
    const swept = 'method' in sweep ? {} : Object.fromEntries(keys.map((key) => [key, given[key as SettingKey]]));
    const settings = { ...ofMethod(given.method, given), ...swept };
    return {
      settings,
      detail: keys.map((key) => describe(key, settings, sweep[key].indexOf(values[key]))).join(', '),
    };
  });
  return [...new Map(variants.map((variant) => [JSON.stringify(variant.settings), variant])).values()];
}
