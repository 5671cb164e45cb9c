// What to run, as flags, a settings file or a plan give it.
import { InputError } from '#engine/base/input-error';
import { flagOf } from '#engine/base/typed-values';
import { SOLVER_SETTINGS } from '#engine/lab/solvers/settings';
import { ERROR_KEYS } from '#engine/problem/settings';
import { APPRAISAL_SETTINGS } from '#engine/run/appraisal-settings';
import type { MethodName } from '#engine/run/methods';
import { readSettings, SETTING_FIELDS } from '#engine/run/settings';
import { COMPONENTS, type Component } from '#main/contract/quantities';
import type { SettingField } from '#main/contract/records';
import { componentsOf } from '#main/contract/survey-facts';
import { readRunFiles } from '#main/workflows/run-file/import-requests';
import { withReductions } from '#main/workflows/run-file/reductions';
import { readSpecFile, type RunSpec } from '#main/workflows/run-file/run-file';
import { withUnitTables } from '#main/workflows/run-file/unit-files';
import { warn } from '../output';
import { flag, inSection, LAB_SECTION, oneOf, type Arguments, type Flag } from './arguments';
import { HOLE_FLAGS, holesWithFlags } from './hole-flags';
import { STEP_FLAGS, stepsWithFlags, surveyArguments } from './step-flags';
import { SURVEY_FLAGS, tableChoicesOf, TERRAIN_FLAGS, terrainChoicesOf } from './table-flags';

const methodsWith = (key: string) => SETTING_FIELDS.find((field) => field.key === key)?.methods;
export const flagName = (key: string) => flagOf(key).slice(2);

function valueName({ type, choices, orNumber, form }: SettingField): string {
  if (form) return form;
  if (choices) return [...choices.map(({ value }) => value), ...(orNumber ? ['NUMBER'] : [])].join('|');
  return type === 'range' ? 'LO,HI' : type === 'error' ? 'A%+B' : 'N';
}

const SECTIONS: Readonly<Record<SettingField['group'], string>> = {
  Model: 'The model',
  Data: 'The data',
  Mesh: 'The mesh',
  Constraints: 'Constraints',
  Advanced: 'Advanced',
};

const UNIT_COLUMNS =
  ' Its columns are name, density (absolute, in g/cm³), susceptibility (SI), and optionally density_sd and susceptibility_sd.';

export function settingFlag(field: SettingField): Flag {
  const { key, help, unit, automatic, group, methods } = field;
  const only = methods && methods.length < 3 ? ` For ${methods.join(' and ')}.` : '';
  const columns = field.type === 'units' ? UNIT_COLUMNS : '';
  return {
    name: flagName(key),
    value: valueName(field),
    help: `${help}${columns}${unit ? ` In ${unit}.` : ''}${only} Default: ${automatic}`,
    section: key in SOLVER_SETTINGS ? LAB_SECTION : key in APPRAISAL_SETTINGS ? 'Appraisals' : SECTIONS[group],
  };
}

export const SETTINGS_FLAG = flag(
  '--settings FILE.json',
  'A settings file, with any settings and input files. Flags override it',
);

const ORDER = [
  'Reading the files',
  'Preparation',
  'The data',
  'The mesh',
  'The model',
  'Constraints',
  'Appraisals',
  'Advanced',
  LAB_SECTION,
];

export const RUN_FLAGS: readonly Flag[] = [
  ...inSection('The mesh', [
    flag('--mesh FILE', 'A UBC-GIF tensor mesh. Default: designed from the stations'),
    flag('--topography FILE', 'Terrain elevations, as points or a grid. Cells whose centre is above it are air'),
    ...TERRAIN_FLAGS,
  ]),
  ...SETTING_FIELDS.map(settingFlag),
  ...inSection('Constraints', [
    flag('--known FILE', 'A UBC-GIF model of contrasts at which to fix cells, with -99999 in the free cells'),
    flag(
      '--basement FOLDER',
      'A folder that plumbline basement wrote. The cells above its surface are fixed at the contrast of the fill',
    ),
    flag('--profile MODEL.json', "A profile's model, whose bodies become regions"),
    flag(
      '--profile-as reference|fixed',
      'Whether those bodies are the reference model or fixed cells. Default: reference',
    ),
    ...HOLE_FLAGS,
  ]),
  ...inSection('Reading the files', SURVEY_FLAGS),
  ...inSection('Preparation', STEP_FLAGS),
].sort((a, b) => ORDER.indexOf(a.section!) - ORDER.indexOf(b.section!));

/** The short ways to write rock units. Given as flags, they replace a file's table, and a table replaces them. */
const TYPE_KEYS = ['rockTypes', 'susceptibilityTypes'];

/** Flags override the file. If they imply another method, the file's method is dropped with its settings. */
function withFlags(saved: RunSpec | undefined, args: Arguments): RunSpec {
  const { flags, operands: surveys } = args;
  const given = Object.fromEntries(
    SETTING_FIELDS.filter(({ key }) => flagName(key) in flags).map(({ key }) => [key, flags[flagName(key)]]),
  );
  const savedMethod = saved?.settings.method as MethodName | undefined;
  const changesMethod =
    savedMethod &&
    (given.method
      ? given.method !== savedMethod
      : Object.keys(given).some((key) => methodsWith(key)?.includes(savedMethod) === false));
  const isMethods = (key: string) => key === 'method' || key === 'maxIterations' || methodsWith(key) !== undefined;
  const replaced = 'units' in given ? TYPE_KEYS : TYPE_KEYS.some((key) => key in given) ? ['units'] : [];
  const kept = Object.entries(saved?.settings ?? {}).filter(
    ([key]) => !(changesMethod && isMethods(key)) && !replaced.includes(key),
  );
  // Preparation steps need the inducing field too.
  const field = saved && readSettings({ field: saved.settings.field }, saved.placeOf).field;
  return {
    files: {
      surveys: surveys.length > 0 ? surveys : (saved?.files.surveys ?? []),
      simulated: surveys.length > 0 ? undefined : saved?.files.simulated,
      mesh: flags.mesh ?? saved?.files.mesh,
      topography: flags.topography ?? saved?.files.topography,
      known: flags.known ?? saved?.files.known,
      basement: flags.basement ?? saved?.files.basement,
      profile: flags.profile ?? saved?.files.profile,
      profileAs: oneOf(args, 'profile-as', ['reference', 'fixed'] as const) ?? saved?.files.profileAs,
      constraints: saved?.files.constraints,
      holes: holesWithFlags(args, saved?.files.holes),
      table: tableChoicesOf(surveyArguments(args), { ...saved?.files.table, ...(field && { field }) }),
      topographyTable: terrainChoicesOf(args, saved?.files.topographyTable),
      steps: stepsWithFlags(args, saved?.files.steps),
    },
    settings: { ...Object.fromEntries(kept), ...given },
    sweep: saved?.sweep,
    placeOf: (key) => (key in given || !saved ? flagOf(key) : saved.placeOf(key)),
  };
}

/**
 * The setting that a repeated flag stands for, by component. --bounds comes once for each property, and --error once
 * for each unit, in the order of the surveys.
 */
const REPEATED_KEYS: Readonly<Record<string, (component: Component) => string>> = {
  bounds: (component) => (COMPONENTS[component].property === 'density' ? 'bounds' : 'susceptibilityBounds'),
  error: (component) => ERROR_KEYS[COMPONENTS[component].unit],
};

export const withRepeats = (flags: readonly Flag[]): Flag[] =>
  flags.map((flag) =>
    flag.name in REPEATED_KEYS
      ? {
          ...flag,
          repeats: true,
          help: `${flag.help}. For magnetics or gradients it is in their unit. With several kinds of survey, give it once for each, in their order`,
        }
      : flag,
  );

export async function withRepeatedFlags(spec: RunSpec, { repeated = {} }: Arguments): Promise<RunSpec> {
  if (Object.keys(repeated).length === 0) return spec;
  const components = (await readRunFiles(spec.files)).filter(({ kind }) => kind === 'survey').flatMap(componentsOf);
  const settings = { ...spec.settings };
  const places: Record<string, string> = {};
  for (const [name, values] of Object.entries(repeated)) {
    const keys = [...new Set(components.map(REPEATED_KEYS[name]))];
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

/** The run that a command line describes: the settings file at `path`, if any, with the flags and surveys over it. */
export async function runSpecOf(args: Arguments, path?: string): Promise<RunSpec> {
  const spec = await withUnitTables(withFlags(path ? await readSpecFile(path) : undefined, args), warn);
  if (!('reduce' in args.flags)) return spec;
  const files = await withReductions(spec.files);
  if (!files)
    warn([
      "--reduce changes nothing, since no survey is unreduced gravity: a meter's readings, or values near 980,000 mGal.",
    ]);
  return { ...spec, files: files ?? spec.files };
}
