// What to run, as flags, a settings file or a plan give it.
import { dirname, resolve } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { flagOf as flagFor } from '#engine/base/typed-values';
import type { Mesh } from '#engine/geometry/mesh';
import { meshOf } from '#engine/geometry/mesh-edit';
import { type MethodName } from '#engine/run/methods';
import { readSettings, SETTING_FIELDS } from '#engine/run/settings';
import type { Sweep } from '#main/app/services/sweep';
import type { TableChoices } from '#main/contract/imports';
import type { SettingField, Step } from '#main/contract/records';
import type { Arguments, Flag } from './flags/arguments';
import { HOLE_FLAGS, holesWithFlags, withHolePaths } from './flags/hole-flags';
import { STEP_FLAGS, stepsWithFlags, surveyArguments, withStepPaths } from './flags/step-flags';
import { SURVEY_FLAGS, tableChoicesOf } from './flags/table-flags';
import { TERRAIN_FLAGS, terrainChoicesOf } from './flags/terrain-flags';
import { readJsonFile } from './json-file';
import { IN_PLAIN_WORDS } from './plain-faults';
import type { ConstraintSpec, HoleSpec } from './spec-schema';

/** A survey with choices of its own, which win over those for all, and steps, which come before those for all. */
export interface SurveySpec {
  readonly file: string;
  readonly table?: TableChoices;
  readonly steps?: readonly Step[];
}

export interface RunFiles {
  readonly surveys: readonly (string | SurveySpec)[];
  readonly mesh?: string | Mesh;
  readonly topography?: string;
  readonly known?: string;
  /** Regions and models, in order. They come after the known cells and before the holes. */
  readonly constraints?: readonly ConstraintSpec[];
  readonly holes?: HoleSpec;
  /** The surveys are readings that `simulate` computed. */
  readonly simulated?: boolean;
  /** How to read the surveys. */
  readonly table?: TableChoices;
  readonly topographyTable?: TableChoices;
  /** Applied to each survey. A table of positions or of base readings is the path of its file. */
  readonly steps?: readonly Step[];
}

export interface RunSpec {
  readonly files: RunFiles;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly sweep?: Sweep;
  /** Where a setting came from. */
  readonly placeOf: (key: string) => string;
}

const methodsWith = (key: string) => SETTING_FIELDS.find((field) => field.key === key)?.methods;
const flagOf = (key: string) => flagFor(key).slice(2);

function valueName({ type, choices, orNumber, form }: SettingField): string {
  if (form) return form;
  if (choices) return [...choices.map(({ value }) => value), ...(orNumber ? ['NUMBER'] : [])].join('|');
  return type === 'range' ? 'LO,HI' : type === 'error' ? 'A%+B' : 'N';
}

export const RUN_FLAGS: readonly Flag[] = [
  { name: 'mesh', value: 'FILE', help: 'A UBC-GIF tensor mesh. Default: designed from the stations' },
  { name: 'topography', value: 'FILE', help: 'Points or a grid of the ground. Cells whose centre is above it are air' },
  ...TERRAIN_FLAGS,
  { name: 'known', value: 'FILE', help: 'A UBC-GIF model of contrasts to hold, with -99999 in the free cells' },
  ...HOLE_FLAGS,
  ...SETTING_FIELDS.map((field) => ({
    name: flagOf(field.key),
    value: valueName(field),
    help: `${field.help}${field.unit ? ` In ${field.unit}.` : ''} Default: ${field.automatic}`,
  })),
  ...SURVEY_FLAGS,
  ...STEP_FLAGS,
];

function withPathsFrom(folder: string, files: RunFiles): RunFiles {
  const full = (path: string) => resolve(folder, path);
  const ifAny = (path?: string) => path && full(path);
  return {
    ...files,
    surveys: files.surveys.map((survey) =>
      typeof survey === 'string'
        ? full(survey)
        : { ...survey, file: full(survey.file), steps: withStepPaths(survey.steps, full) },
    ),
    mesh: typeof files.mesh === 'string' ? full(files.mesh) : files.mesh,
    topography: ifAny(files.topography),
    known: ifAny(files.known),
    constraints: files.constraints?.map((given) => ({ ...given, file: ifAny(given.file), mesh: ifAny(given.mesh) })),
    holes: files.holes && withHolePaths(files.holes, full),
    steps: withStepPaths(files.steps, full),
  };
}

/** Paths in a settings file or a plan are relative to it. */
export async function readSpecFile(path: string): Promise<RunSpec> {
  // Most commands never need the schemas, which take a while to load.
  const { specFile } = await import('./spec-schema');
  const parsed = specFile.safeParse(readJsonFile(path), IN_PLAIN_WORDS);
  if (!parsed.success)
    throw new InputError(`${[path, ...parsed.error.issues[0].path].join(', ')}: ${parsed.error.issues[0].message}`);
  const {
    surveys = [],
    mesh,
    topography,
    known,
    constraints,
    holes,
    simulated,
    table,
    topographyTable,
    steps,
    sweep,
    settings,
    ...rest
  } = parsed.data;
  const files = {
    surveys: surveys.map((survey) => (survey.table || survey.steps ? survey : survey.file)),
    mesh: mesh && typeof mesh !== 'string' && 'centre' in mesh ? meshOf(mesh) : (mesh ?? undefined),
    topography: topography ?? undefined,
    known: known ?? undefined,
    constraints,
    holes,
    simulated,
    table,
    topographyTable,
    steps,
  };
  return {
    files: withPathsFrom(dirname(path), files),
    settings: { ...rest, ...settings },
    sweep,
    placeOf: (key) => `${path}, ${key}`,
  };
}

/** Flags win over the file. Where they ask for another method, the file's method goes with all that is its own. */
export function withFlags(saved: RunSpec | undefined, args: Arguments, surveys: readonly string[]): RunSpec {
  const { flags } = args;
  const given = Object.fromEntries(
    SETTING_FIELDS.filter(({ key }) => flagOf(key) in flags).map(({ key }) => [key, flags[flagOf(key)]]),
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
    placeOf: (key) => (key in given || !saved ? `--${flagOf(key)}` : saved.placeOf(key)),
  };
}

/** For settings.json, which must repeat the run from any folder. */
export function withFullPaths(files: RunFiles): RunFiles {
  const table = JSON.stringify(files.table) === '{"columns":{}}' ? undefined : files.table;
  return { ...withPathsFrom('.', files), table };
}
