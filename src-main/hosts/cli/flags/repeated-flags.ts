// --bounds comes once for each property, and --error once for each unit, in the order in which the surveys bring them.
import { InputError } from '#engine/base/input-error';
import { ERROR_KEYS } from '#engine/problem/settings';
import { COMPONENTS, type Component } from '#main/contract/quantities';
import { componentsOf } from '#main/contract/survey-facts';
import { readRunFiles } from '#main/workflows/run-file/import-requests';
import type { RunSpec } from '#main/workflows/run-file/run-file';
import type { Arguments, Flag } from './arguments';

/** The setting that each flag stands for, for a survey of some component. */
const KEYS: Readonly<Record<string, (component: Component) => string>> = {
  bounds: (component) => (COMPONENTS[component].property === 'density' ? 'bounds' : 'susceptibilityBounds'),
  error: (component) => ERROR_KEYS[COMPONENTS[component].unit],
};

export const withRepeats = (flags: readonly Flag[]): Flag[] =>
  flags.map((flag) =>
    flag.name in KEYS
      ? {
          ...flag,
          repeats: true,
          help: `${flag.help}. With several kinds of survey, give it once for each, in their order`,
        }
      : flag,
  );

export async function withRepeatedFlags(spec: RunSpec, { repeated = {} }: Arguments): Promise<RunSpec> {
  if (Object.keys(repeated).length === 0) return spec;
  const components = (await readRunFiles(spec.files)).filter(({ kind }) => kind === 'survey').flatMap(componentsOf);
  const settings = { ...spec.settings };
  const places: Record<string, string> = {};
  for (const [name, values] of Object.entries(repeated)) {
    const keys = [...new Set(components.map(KEYS[name]))];
    if (keys.length !== values.length) {
      const kinds = keys.length === 1 ? 'one kind' : `${keys.length} kinds`;
      throw new InputError(
        `--${name} is given ${values.length === 2 ? 'twice' : `${values.length} times`}, but the surveys are of ${kinds}.`,
      );
    }
    settings[name] = null;
    keys.forEach((key, i) => ([settings[key], places[key]] = [values[i], `--${name}`]));
  }
  return { ...spec, settings, placeOf: (key) => places[key] ?? spec.placeOf(key) };
}
