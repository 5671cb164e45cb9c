// What a profile's line takes from some files: readings, the ground and drill holes.
import { InputError } from '#engine/base/input-error';
import { alongLine, type Vertex } from '#engine/profile/model';
import { groundAt } from '#engine/profile/outline';
import type { Profile, ProfileData, ShownSurvey } from '#main/contract/profile';
import type { EngineCache } from '#main/runtime/engine-cache';
import { prepareSurveys, type NamedFile } from '#main/workflows/inputs/stored-inputs';
import type { DataSettings } from './settings';
import { groundAlong } from './ground';
import { holesAlong } from './holes';
import { surveyAlong, type Remarks, type Source } from './stations';

/** `id` is what a profile knows it by. */
export type NumberedFile = NamedFile & { readonly id: number };

/** Each survey after its steps. The first terrain among the files serves those. */
export function sourcesIn(files: readonly NumberedFile[], engineCache: EngineCache) {
  const prepared = prepareSurveys(files, engineCache);
  return ({ input, component, flightLine }: ShownSurvey) => {
    const survey = prepared.find(({ file }) => (file as NumberedFile).id === input);
    if (!survey) throw new InputError('A survey of this profile is no longer in the project.');
    const { file, parts, results } = survey;
    const data = parts.find((part) => part.component === component);
    if (!data) throw new InputError(`${file.name} no longer has ${component}.`);
    const details = [parts.length > 1 && component, flightLine !== undefined && `line ${flightLine}`].filter(Boolean);
    return {
      source: { file, data, flightLine } satisfies Source,
      name: details.length > 0 ? `${file.name} (${details.join(', ')})` : file.name,
      notes: results.flatMap(({ note }) => (note ? `${file.name}: ${note}` : [])),
      warnings: results.flatMap(({ warnings }) => warnings.map((warning) => `${file.name}: ${warning}`)),
    };
  };
}

export interface DataRequest {
  readonly profile: Pick<Profile, 'line' | 'corridor' | 'surveys' | 'terrain'>;
  readonly files: readonly NumberedFile[];
  readonly settings: DataSettings;
  /** In place of a terrain. */
  readonly ground?: readonly Vertex[];
  /** A survey or a terrain that cannot be used is left out with a warning, so that the rest can still be drawn. */
  readonly forgives?: boolean;
}

export function dataAlong({ profile, files, settings, forgives, ...given }: DataRequest, engineCache: EngineCache) {
  const { line, corridor } = profile;
  const remarks: Remarks = { notes: [], warnings: [] };
  function attempt<T>(make: () => T): T[] {
    try {
      return [make()];
    } catch (error) {
      if (!forgives || !(error instanceof InputError)) throw error;
      remarks.warnings.push(error.message);
      return [];
    }
  }

  const terrain = files.find(({ id, kind }) => id === profile.terrain && kind === 'terrain');
  if (profile.terrain !== null && !terrain)
    remarks.warnings.push('The terrain of this profile is no longer in the project, so nothing cuts its bodies.');
  const ground = given.ground ?? (terrain && attempt(() => groundAlong(line, terrain, remarks.warnings)).at(0));
  const surveys = attempt(() => sourcesIn(files, engineCache)).flatMap((find) =>
    profile.surveys.flatMap((one, shown) =>
      attempt(() => {
        const { name, source, notes, warnings } = find(one);
        remarks.notes.push(...notes);
        remarks.warnings.push(...warnings);
        return { ...surveyAlong(name, source, { line, corridor, ground, settings }, remarks), shown };
      }),
    ),
  );

  const stations = (surveys.find(({ component }) => component === 'gz') ?? surveys.at(0))?.stations;
  const distances = stations && alongLine(line, stations).distances;
  const top = ground ?? (distances ? Array.from(distances, (at, i): Vertex => [at, stations.z[i]]) : [[0, 0] as const]);
  return {
    ...{ surveys, ground },
    holes: holesAlong(files, profile, (distance) => groundAt(top, distance)),
    notes: [...new Set(remarks.notes)],
    warnings: [...new Set(remarks.warnings)],
  } satisfies ProfileData;
}
