// Where `profile` gets its profile: a model's file, or a project.
import { basename, extname } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { inMetres, listed } from '#engine/base/wording';
import { ProjectFile } from '#main/app/store/project-file';
import type { Profile } from '#main/contract/profile';
import { crsOf } from '#main/contract/records';
import { componentsOf } from '#main/contract/survey-facts';
import { utf8 } from '#main/formats/export/bytes';
import { writeNumberCsv } from '#main/formats/export/csv';
import { EngineCache } from '#main/runtime/engine-cache';
import type { InputRequest } from '#main/workflows/import/make-input';
import { dataAlong, sourcesIn, type NumberedFile } from '#main/workflows/profile/data';
import { lengthOf, lineOfStations, placesOn } from '#main/workflows/profile/line';
import { requireSound } from '#main/workflows/profile/modelling';
import { errorsByUnit, givenAmong } from '#main/workflows/profile/settings';
import { isGrid, readingsOf } from '#main/workflows/profile/stations';
import { storedData } from '#main/workflows/profile/stored';
import { importRequests, readRequests } from '#main/workflows/run-file/import-requests';
import { withFullPaths } from '#main/workflows/run-file/run-file';
import type { Arguments } from '../flags/arguments';
import { MODEL_FLAGS, profileSpecOf } from '../flags/profile-flags';
import { printStatus, warn } from '../output';

export interface ProfileSource {
  readonly name: string;
  readonly profile: Profile;
  readonly data: ReturnType<typeof dataAlong>;
  readonly crs?: string;
  /** The keys of model.json, but for its bodies. */
  readonly keys: object;
  /** Stores the profile in the command's project. */
  record(profile: Profile): Promise<void>;
}

function defaultLine(files: readonly NumberedFile[], [first]: Profile['surveys'], engineCache: EngineCache) {
  const { source } = sourcesIn(files, engineCache)(first);
  const { name, isAlongLine } = source.file;
  if (isGrid(source.file)) throw new InputError(`${name} is a grid, so the profile needs a "line" across it (--line).`);
  const stations = readingsOf(source);
  const [line, whole] = [false, true].map((spansAll) => lineOfStations(name, stations, spansAll));
  if (lengthOf(whole) > 1.05 * lengthOf(line))
    warn([
      `The line runs from the first station of ${name} to the last, and others lie beyond those. To span them all, give its ends (--line ${whole.join()}).`,
    ]);
  if (isAlongLine && (line[0][0] !== 0 || line[1][0] < 0))
    printStatus(
      `Vertices are measured from the first station, which ${name} has at ${inMetres(line[0][0])}. To use its own distances, give the line from 0 (--line 0,0,${Math.max(line[0][0], line[1][0], 1)},0).`,
    );
  return line;
}

export async function fromModelFile(args: Arguments): Promise<ProfileSource> {
  const [path] = args.operands;
  if (args.flags.name && !args.flags.project) throw new InputError('--name is of a profile in a project (--project).');
  const { files: given, settings: typed, bodies, ground, wells, ...spec } = await profileSpecOf(args);
  requireSound(path, bodies);
  const requests = await importRequests(given);
  if (wells) {
    const { controlFiles, controlRequests } = await import('#main/workflows/basement/run-file');
    requests.push(...controlRequests(controlFiles.parse({ wells: [wells] })));
  }
  const files = (await readRequests(requests)).map((file, i) => ({ ...file, name: basename(file.name), id: i + 1 }));
  const surveys = files
    .filter(({ kind }) => kind === 'survey')
    .flatMap((file) => componentsOf(file).map((component) => ({ input: file.id, component })));
  const settings = errorsByUnit(
    typed,
    surveys.map(({ component }) => component),
  );
  const engineCache = new EngineCache();
  const line = spec.line ?? defaultLine(files, surveys, engineCache);
  const profile: Profile = {
    ...{ line, bodies, surveys, corridor: spec.corridor ?? null, regional: spec.regional ?? null },
    terrain: files.find(({ kind }) => kind === 'terrain')?.id ?? null,
    backdrop: { holes: true },
    ...(Object.keys(givenAmong(settings)).length > 0 && { settings: givenAmong(settings) }),
  };
  // The field is written once, under its own key.
  const table = { ...given.table, ...(typed.field && { field: undefined }) };
  const { topographyTable, ...paths } = withFullPaths({ ...given, table });
  return {
    ...{ name: basename(path), profile, crs: crsOf(files.map((data) => ({ data }))) },
    data: dataAlong({ profile, files, settings, ground }, engineCache),
    keys: {
      ...{ ...paths, ...(paths.topography && { topographyTable }), ...givenAmong(typed) },
      ...{ line, ground, wells, corridor: spec.corridor ?? undefined, regional: spec.regional ?? undefined },
    },
    async record(made) {
      const { recordProfile } = await import('./profile-in-project');
      const name = args.flags.name ?? basename(path, extname(path));
      if (!ground) return recordProfile(args.flags.project!, name, requests, made);
      // A project keeps the ground as a terrain.
      const [distances, z] = [0, 1].map((axis) => Float64Array.from(ground, (point) => point[axis]));
      const file = { name: `Ground of ${name}.csv`, bytes: utf8(writeNumberCsv({ ...placesOn(line, distances), z })) };
      const choices = { lengthUnit: 'm', heightUnit: 'm', columns: { x: 'x', y: 'y', z: 'z' } } as const;
      const terrain: InputRequest = { name: file.name, kind: 'terrain', file, choices };
      return recordProfile(args.flags.project!, name, [...requests, terrain], {
        ...made,
        terrain: requests.length + 1,
      });
    },
  };
}

export async function fromProject({ operands: [path], flags }: Arguments): Promise<ProfileSource> {
  const stray = [...MODEL_FLAGS.map(({ name }) => name), 'project'].find((name) => name in flags);
  if (stray) throw new InputError(`--${stray} is for a model's file, and ${path} is a project.`);
  const { storedProfile } = await import('#main/app/services/profile-request');
  const { id, stored } = ProjectFile.read(path, (project) => {
    const all = project.documents.list().filter(({ kind }) => kind === 'profile');
    const named = all.filter(({ name }) => name === (flags.name ?? name));
    if (all.length === 0) throw new InputError(`${path} has no profile.`);
    if (named.length !== 1)
      throw new InputError(`${path} has the profiles ${listed(all.map(({ name }) => name))}. Choose one (--name).`);
    return { id: named[0].id, stored: storedProfile(project, named[0].id) };
  });
  const data = storedData(stored, new EngineCache());
  return {
    ...{ name: stored.name, profile: stored.profile, data, crs: crsOf(stored.inputs) },
    keys: { line: stored.profile.line, ground: data.ground, ...givenAmong(stored.settings) },
    record: async (made) => (await import('./profile-in-project')).updateProfile(path, id, made),
  };
}
