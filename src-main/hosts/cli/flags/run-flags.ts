// What to run, as flags, a settings file or a plan give it.
import { flagOf } from '#engine/base/typed-values';
import { SOLVER_SETTINGS } from '#engine/lab/solvers/settings';
import { APPRAISAL_SETTINGS } from '#engine/run/appraisal-settings';
import type { MethodName } from '#engine/run/methods';
import { readSettings, SETTING_FIELDS } from '#engine/run/settings';
import type { SettingField } from '#main/contract/records';
import type { RunSpec } from '#main/workflows/run-file/run-file';
import { inSection, LAB_SECTION, type Arguments, type Flag } from './arguments';
import { HOLE_FLAGS, holesWithFlags } from './hole-flags';
import { STEP_FLAGS, stepsWithFlags, surveyArguments } from './step-flags';
import { SURVEY_FLAGS, tableChoicesOf } from './table-flags';
import { TERRAIN_FLAGS, terrainChoicesOf } from './terrain-flags';

const methodsWith = (key: string) => SETTING_FIELDS.find((field) => field.key === key)?.methods;
const flagName = (key: string) => flagOf(key).slice(2);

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

function settingFlag(field: SettingField): Flag {
  const { key, help, unit, automatic, group, methods } = field;
  const only = methods && methods.length < 3 ? ` For ${methods.join(' and ')}.` : '';
  return {
    name: flagName(key),
    value: valueName(field),
    help: `${help}${unit ? ` In ${unit}.` : ''}${only} Default: ${automatic}`,
    section: key in SOLVER_SETTINGS ? LAB_SECTION : key in APPRAISAL_SETTINGS ? 'Appraisals' : SECTIONS[group],
  };
}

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
    { name: 'mesh', value: 'FILE', help: 'A UBC-GIF tensor mesh. Default: designed from the stations' },
    {
      name: 'topography',
      value: 'FILE',
      help: 'Points or a grid of the ground. Cells whose centre is above it are air',
    },
    ...TERRAIN_FLAGS,
  ]),
  ...SETTING_FIELDS.map(settingFlag),
  ...inSection('Constraints', [
    { name: 'known', value: 'FILE', help: 'A UBC-GIF model of contrasts to hold, with -99999 in the free cells' },
    ...HOLE_FLAGS,
  ]),
  ...inSection('Reading the files', SURVEY_FLAGS),
  ...inSection('Preparation', STEP_FLAGS),
].sort((a, b) => ORDER.indexOf(a.section!) - ORDER.indexOf(b.section!));

/** Flags win over the file. Where they ask for another method, the file's method goes with all that is its own. */
export function withFlags(saved: RunSpec | undefined, args: Arguments, surveys: readonly string[]): RunSpec {
  const { flags } = args;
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
  const kept = Object.entries(saved?.settings ?? {}).filter(([key]) => !(changesMethod && isMethods(key)));
  // Preparation steps need the inducing field too.
  const field = saved && readSettings({ field: saved.settings.field }, saved.placeOf).field;
  return {
    files: {
      surveys: surveys.length > 0 ? surveys : (saved?.files.surveys ?? []),
      simulated: surveys.length > 0 ? undefined : saved?.files.simulated,
      mesh: flags.mesh ?? saved?.files.mesh,
      topography: flags.topography ?? saved?.files.topography,
      known: flags.known ?? saved?.files.known,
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
