// A run's settings, as one schema grouped by subject. Flags, settings files, forms and projects spell them as one
// record of keys, which is checked by the schema and grouped before the engine reads it.
import * as z from 'zod/mini';
import { InputError } from '#engine/base/input-error';
import { flagOf, parsed, type Schema } from '#engine/base/typed-values';
import { METHOD_SETTINGS } from '#engine/methods/method';
import { PRIOR_SETTINGS } from '#engine/priors/settings';
import {
  choiceSetting,
  type Description,
  type KeyedValuesOf,
  type SettingGroup,
  type ValuesOf,
} from '#engine/problem/setting';
import {
  COMPUTE_SETTINGS,
  DATA_SETTINGS,
  DENSITY_SETTINGS,
  MESH_SETTINGS,
  SUSCEPTIBILITY_SETTINGS,
} from '#engine/problem/settings';
import { UNIT_SETTINGS } from '#engine/problem/unit-settings';
import { APPRAISAL_SETTINGS } from './appraisal-settings';
import { METHOD_NAMES, METHODS, methodsWith, OWN_SETTINGS, type Intersection, type MethodName } from './methods';

const METHOD_GROUP = {
  name: choiceSetting({
    key: 'method',
    label: 'Method',
    help: 'What the model minimizes, and so what it assumes about the geology.',
    automatic: 'Compact bodies',
    group: 'Model',
    choices: METHOD_NAMES.map((value) => ({ value, label: METHODS[value].label, help: METHODS[value].help })),
  }),
  ...UNIT_SETTINGS,
  ...PRIOR_SETTINGS,
  ...METHOD_SETTINGS,
  ...OWN_SETTINGS,
};

/** In the order of the form and the help. */
const GROUPS = {
  density: DENSITY_SETTINGS,
  susceptibility: SUSCEPTIBILITY_SETTINGS,
  data: DATA_SETTINGS,
  mesh: MESH_SETTINGS,
  method: METHOD_GROUP,
  appraisals: APPRAISAL_SETTINGS,
  compute: COMPUTE_SETTINGS,
};

type Groups = typeof GROUPS;

const objectOf = <Group extends SettingGroup>(group: Group) =>
  z.object(Object.fromEntries(Object.entries(group).map(([name, { schema }]) => [name, schema]))) as unknown as Schema<
    ValuesOf<Group>
  >;

const SCHEMA = z.object({
  properties: z.object({ density: objectOf(GROUPS.density), susceptibility: objectOf(GROUPS.susceptibility) }),
  data: objectOf(GROUPS.data),
  mesh: objectOf(GROUPS.mesh),
  method: objectOf(GROUPS.method),
  appraisals: objectOf(GROUPS.appraisals),
  compute: objectOf(GROUPS.compute),
});

/** Everything that a user may choose about a run. Null leaves the choice to Plumbline. */
export type RunSettings = Readonly<z.output<typeof SCHEMA>>;

/** The same by key, as in a settings file. */
export type Settings = Intersection<{ [Name in keyof Groups]: KeyedValuesOf<Groups[Name]> }[keyof Groups]>;
export type SettingKey = keyof Settings;

export interface SettingField extends Description {
  readonly key: SettingKey;
  readonly group: NonNullable<Description['group']>;
  /** The methods that it applies to, if not all. */
  readonly methods?: readonly MethodName[];
}

const PLACES = (Object.entries(GROUPS) as [keyof Groups, SettingGroup][])
  .flatMap(([group, settings]) =>
    Object.entries(settings).map(([name, { description }]) => {
      const field = { ...description, key: description.key ?? name, methods: methodsWith(name) } as SettingField;
      return { group, name, field };
    }),
  )
  .sort((a, b) => Number(b.field.key === 'method') - Number(a.field.key === 'method'));

export const SETTING_FIELDS: readonly SettingField[] = PLACES.map(({ field }) => field);

/** For values that have been checked. What they omit is automatic. */
export function grouped(values: Partial<Record<SettingKey, unknown>>): RunSettings {
  const groups: Record<string, Record<string, unknown>> = {};
  for (const { group, name, field } of PLACES) (groups[group] ??= {})[name] = values[field.key] ?? null;
  const { density, susceptibility, ...rest } = groups;
  return { properties: { density, susceptibility }, ...rest } as RunSettings;
}

export function keyed({ properties, ...rest }: RunSettings): Settings {
  const groups: Record<keyof Groups, Record<string, unknown>> = { ...properties, ...rest };
  return Object.fromEntries(PLACES.map(({ group, name, field }) => [field.key, groups[group][name]])) as Settings;
}

export const withValues = (settings: RunSettings, changes: Partial<Settings>) =>
  grouped({ ...keyed(settings), ...changes });

/** Where the user gave a setting, for a message. */
export type PlaceOf = (key: string, label: string) => string;

/** Checks settings as they were typed or saved. */
export function readSettings(
  given: Readonly<Record<string, unknown>>,
  placeOf: PlaceOf = (_, label) => label,
): Settings {
  const keys: readonly string[] = SETTING_FIELDS.map(({ key }) => key);
  const unknown = Object.keys(given).find((key) => !keys.includes(key));
  if (unknown !== undefined)
    throw new InputError(`${placeOf(unknown, unknown)}: there is no such setting. They are ${keys.join(', ')}.`);
  return keyed(
    parsed(SCHEMA, grouped(given), (path) => {
      const [group, name] = path[0] === 'properties' ? path.slice(1) : path;
      const { key, label } = PLACES.find((place) => place.group === group && place.name === name)!.field;
      return placeOf(key, label);
    }),
  );
}

/** The settings that are given, and that this method does not have. */
const foreignTo = (method: MethodName, settings: Settings) =>
  SETTING_FIELDS.filter(({ key, methods }) => settings[key] !== null && methods?.includes(method) === false);

/** Leaves out what belongs to other methods, as the form does when it hides their fields. */
export function ofMethod(method: MethodName | null, settings: Settings): Settings {
  const foreign = method ? foreignTo(method, settings) : [];
  return { ...settings, method, ...Object.fromEntries(foreign.map(({ key }) => [key, null])) };
}

/** The method named, or else the first that has every setting given. */
export function methodFor(given: RunSettings): MethodName {
  const settings = keyed(given);
  const name = settings.method ?? METHOD_NAMES.find((one) => foreignTo(one, settings).length === 0) ?? METHOD_NAMES[0];
  const [foreign] = foreignTo(name, settings);
  if (foreign)
    throw new InputError(
      `The ${name} method has no setting "${foreign.label}" (${flagOf(foreign.key)}). Leave that out, or choose the method ${foreign.methods!.join(' or ')}.`,
    );
  if (settings.sampler && !settings.samples)
    throw new InputError('A sampler was chosen, but no number of posterior samples. Give one (--samples).');
  return name;
}
