// A settings file or a plan: the files of a run, how to read them, and its settings.
import { dirname, resolve } from 'node:path';
import type { Mesh } from '#engine/geometry/mesh';
import { meshOf } from '#engine/geometry/mesh-edit';
import type { TableChoices } from '#main/contract/imports';
import type { SENT_AS } from '#main/contract/profile';
import type { Step, Sweep } from '#main/contract/records';
import { validatedJson } from '#main/contract/schema-errors';
import { readJsonFile } from '#main/runtime/source-files';
import type { ConstraintSpec, HoleSpec } from './schema';
import { withUnitPathsFrom } from './unit-files';

/** A survey with choices of its own, which override the shared ones, and steps, which come before the shared ones. */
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
  /** A folder that `basement` wrote. The fill that it found is fixed, before any other constraint. */
  readonly basement?: string;
  /** A profile's model, whose bodies come next: as the reference model, unless they are `fixed`. */
  readonly profile?: string;
  readonly profileAs?: (typeof SENT_AS)[number];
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
    basement: ifAny(files.basement),
    profile: ifAny(files.profile),
    constraints: files.constraints?.map((given) => ({ ...given, file: ifAny(given.file), mesh: ifAny(given.mesh) })),
    holes: files.holes && withHolePaths(files.holes, full),
    steps: withStepPaths(files.steps, full),
  };
}

/** Paths in a settings file or a plan are relative to it. */
export async function readSpecFile(path: string): Promise<RunSpec> {
  // Most commands never need the schemas, which take a while to load.
  const { specFile } = await import('./schema');

  const { sweep, settings, ...given } = validatedJson(specFile, readJsonFile(path), path);
  const { surveys = [], mesh, topography, known } = given;
  const isAboutFiles = ([key]: [string, unknown]) => Object.hasOwn(specFile.shape, key);
  const rest = Object.fromEntries(Object.entries(given).filter((entry) => !isAboutFiles(entry)));
  const files = {
    ...Object.fromEntries(Object.entries(given).filter(isAboutFiles)),
    surveys: surveys.map((survey) => (survey.table || survey.steps ? survey : survey.file)),
    mesh: mesh && typeof mesh !== 'string' && 'centre' in mesh ? meshOf(mesh) : (mesh ?? undefined),
    topography: topography ?? undefined,
    known: known ?? undefined,
  };
  return withUnitPathsFrom(dirname(path), {
    files: withPathsFrom(dirname(path), files),
    settings: { ...rest, ...settings },
    sweep,
    placeOf: (key: string) => `${path}, ${key}`,
  });
}

/** For settings.json, which must repeat the run from any folder. */
export function withFullPaths(files: RunFiles): RunFiles {
  const table = JSON.stringify(files.table) === '{"columns":{}}' ? undefined : files.table;
  return { ...withPathsFrom('.', files), table };
}

export const HOLE_TABLES = ['collars', 'deviations', 'intervals', 'lithology'] as const;

export const pathsOf = (spec: HoleSpec, table: (typeof HOLE_TABLES)[number]) => [spec[table] ?? []].flat();

function withHolePaths(spec: HoleSpec, full: (path: string) => string): HoleSpec {
  const given = HOLE_TABLES.filter((table) => spec[table]);
  return { ...spec, ...Object.fromEntries(given.map((table) => [table, pathsOf(spec, table).map(full)])) };
}

/** The parameter of a step that is a path, if it has one. */
export function pathKeyOf(step: Step): string | undefined {
  const key = step.type === 'positions' ? 'stations' : step.type === 'diurnal' ? 'base' : undefined;
  return key && typeof step[key] === 'string' ? key : undefined;
}

function withStepPaths(steps: readonly Step[] | undefined, full: (path: string) => string) {
  return steps?.map((step): Step => {
    const key = pathKeyOf(step);
    return key ? { ...step, [key]: full(step[key] as string) } : step;
  });
}
