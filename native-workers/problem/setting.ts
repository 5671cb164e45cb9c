// How one setting of a run is declared. Its check, its flag, its form field and its row in the manual all follow.
import * as z from 'zod/mini';
import {
  boundsSchema,
  choiceSchema,
  converted,
  errorSchema,
  isBlank,
  listSchema,
  numberSchema,
  wordOf,
  type Choice,
  type Limits,
  type ListForm,
  type Schema,
} from '#engine/base/typed-values';
import { COMPONENT_NAMES, COMPONENTS, type Component, type PropertyName } from '#engine/forward/fields/quantities';

interface Wording<Key extends string> {
  /** Its name in a settings file and, in kebab case, as a flag. Left out, it is its name in its group. */
  readonly key?: Key;
  readonly label: string;
  readonly help: string;
  /** What happens when it is left empty. */
  readonly automatic: string;
  /** The part of the form that it is in. Left out, it is Advanced. */
  readonly group?: 'Model' | 'Data' | 'Mesh' | 'Constraints' | 'Advanced';
  /** The solvers that it suits, if not all. */
  readonly solvers?: readonly string[];
  /** The window offers it only if, for each of these lists, a survey of the run has one of the components. */
  readonly needs?: readonly (readonly Component[])[];
}

/** Plain data, which the window is sent. */
export interface Description<Key extends string = string> extends Wording<Key>, Partial<ListForm> {
  readonly type:
    | 'number'
    | 'integer'
    | 'choice'
    | 'range'
    | 'error'
    | 'list'
    | 'orientation'
    | 'faults'
    | 'field'
    | 'magnetization'
    | 'units';
  readonly choices?: readonly Choice[];
  /** A choice that takes a positive number too. */
  readonly orNumber?: boolean;
}

export interface Setting<Value = unknown, Key extends string = string> {
  readonly description: Description<Key> & Required<Pick<Description, 'group'>>;
  /** It gives null for a setting that is left to Plumbline. */
  readonly schema: Schema<Value | null>;
}

export type SettingGroup = Readonly<Record<string, Setting>>;

export type ValuesOf<Group extends SettingGroup> = { readonly [Name in keyof Group]: z.output<Group[Name]['schema']> };

/** The same values, under their keys. */
export type KeyedValuesOf<Group extends SettingGroup> = {
  readonly [
    Name in keyof Group as Group[Name] extends Setting<unknown, never>
      ? Name
      : NonNullable<Group[Name]['description']['key']>
  ]: z.output<Group[Name]['schema']>;
};

export function setting<Value, Key extends string = never>(
  description: Description<Key>,
  schema: Schema<Value>,
): Setting<Value, NoInfer<Key>> {
  const isAutomatic = (value: unknown) =>
    description.choices?.some((choice) => choice.value === wordOf(value))
      ? false
      : isBlank(value) || (description.count && Array.isArray(value) && value.length === 0);
  return {
    description: { group: 'Advanced', ...description },
    schema: converted((value) => (isAutomatic(value) ? null : value), z.nullable(schema)),
  };
}

export const numberSetting = <Key extends string = never>(given: Wording<Key> & Limits) =>
  setting({ ...given, type: 'number' }, numberSchema(given));

export const integerSetting = <Key extends string = never>(given: Wording<Key> & Limits) =>
  setting({ ...given, type: 'integer' }, numberSchema(given, true));

export const choiceSetting = <Value extends string, Key extends string = never>(
  given: Wording<Key> & { readonly choices: readonly Choice<Value>[] },
) => setting({ ...given, type: 'choice' }, choiceSchema(given.choices));

export const listSetting = <Key extends string = never>(given: Wording<Key> & ListForm) =>
  setting({ ...given, type: 'list' }, listSchema(given));

export const boundsSetting = <Key extends string = never>(given: Wording<Key> & Limits) =>
  setting({ ...given, type: 'range' }, boundsSchema(given));

export const errorSetting = <Key extends string = never>(given: Wording<Key> & Limits) =>
  setting({ ...given, type: 'error' }, errorSchema());

export const componentsSensitiveTo = (property: PropertyName) =>
  COMPONENT_NAMES.filter((name) => COMPONENTS[name].property === property);
export const measuring = (unit: string) => COMPONENT_NAMES.filter((name) => COMPONENTS[name].unit === unit);
