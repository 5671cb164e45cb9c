import { resolve } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { withChanges, type FileKind, type TableChoices } from '#main/contract/imports';
import type { Step } from '#main/contract/records';
import { validatedJson } from '#main/contract/schema-errors';
import { baseName } from '#main/formats/archive';
import { meshFrom } from '#main/formats/meshes/inspect';
import { decodeText } from '#main/formats/text/decode';
import { readSource } from '#main/runtime/source-files';
import { coverRegions } from '#main/workflows/basement/cover';
import { readCover } from '#main/workflows/basement/files';
import { parseInput, type InputRequest } from '#main/workflows/import/make-input';
import { isProjected, readPositions } from '#main/workflows/import/positions-table';
import type { NamedFile } from '#main/workflows/inputs/stored-inputs';
import { readBase } from '#main/workflows/read/base-station';
import { parseFile } from '#main/workflows/read/parse-file';
import { HOLE_TABLES, pathKeyOf, pathsOf, type RunFiles, type SurveySpec } from './run-file';
import type { ConstraintSpec, HoleSpec } from './schema';

function constraintRequest(
  { name, shape, effect, file, read, role, property, mesh }: ConstraintSpec,
  place: number,
): InputRequest {
  const title = name ?? file ?? `Region ${place + 1}`;
  if (shape)
    return {
      name: title,
      kind: 'region',
      region: { shape, effect: effect! },
      file: file ? readSource(file) : undefined,
      choices: read,
    };
  const madeFor = mesh ? meshFrom(decodeText(readSource(mesh))).mesh : undefined;
  return { name: title, kind: 'constraint', file: readSource(file!), role, property, madeFor };
}

async function surveyRequest(survey: string | SurveySpec, all: RunFiles): Promise<InputRequest> {
  const { file, table, steps: own = [] } = typeof survey === 'string' ? ({ file: survey } as SurveySpec) : survey;
  const choices = withChanges(all.table, table);
  const steps = [...own, ...(all.steps ?? [])];
  return {
    name: file,
    file: readSource(file),
    kind: 'survey',
    simulated: all.simulated,
    choices,
    ...(steps.length > 0 && (await withStepFiles(steps, choices))),
  };
}

async function profileRegions({ profile, profileAs }: RunFiles): Promise<InputRequest[]> {
  if (!profile && profileAs)
    throw new InputError('There is no profile to take bodies from. Give its model (--profile).');
  if (!profile) return [];
  const { readPlacedBodies } = await import('#main/workflows/profile/model-file');
  const { regionsOf } = await import('#main/workflows/profile/solids');
  return regionsOf(baseName(profile), readPlacedBodies(profile), profileAs ?? 'reference');
}

export async function importRequests(files: RunFiles): Promise<InputRequest[]> {
  const { surveys, mesh, topography, known, constraints = [], holes, topographyTable, basement } = files;
  const request = (kind: FileKind, path?: string, choices?: TableChoices) =>
    path ? [{ name: path, file: readSource(path), kind, choices }] : [];
  return [
    ...(await Promise.all(surveys.map((survey) => surveyRequest(survey, files)))),
    ...(typeof mesh === 'object' ? [{ name: 'The given mesh', kind: 'mesh' as const, mesh }] : request('mesh', mesh)),
    ...request('terrain', topography, topographyTable),
    ...(basement ? coverRegions(readCover(basement), baseName(resolve(basement))) : []),
    ...(await profileRegions(files)),
    ...request('constraint', known),
    ...constraints.map(constraintRequest),
    ...(holes ? [holeRequest(holes)] : []),
  ];
}

/** Reads the files in this process. Each goes into the coordinate system of the first that has one. */
export async function readRequests(requests: readonly InputRequest[]): Promise<NamedFile[]> {
  const files: NamedFile[] = [];
  for (const request of requests) {
    const workingCrs = files.find(({ inspection }) => inspection.crs)?.inspection.crs;
    files.push({ ...(await parseInput({ ...request, workingCrs })), name: request.name, identity: request.name });
  }
  return files;
}

export const readRunFiles = async (runFiles: RunFiles) => readRequests(await importRequests(runFiles));

/** A file that is given for one kind of table is read as that. One that is given for several is a workbook of them. */
function holeRequest(spec: HoleSpec): InputRequest {
  const { hold, each, rocks, hostSusceptibility, read = {} } = spec;
  const paths = [...new Set(HOLE_TABLES.flatMap((table) => pathsOf(spec, table)))];
  const tables = paths.flatMap((path) => {
    const [role, other] = HOLE_TABLES.filter((table) => pathsOf(spec, table).includes(path));
    const name = baseName(path);
    return other ? [] : [{ ...read.tables?.find((table) => table.name === name), name, role }];
  });
  const [first, ...companions] = paths.map(readSource);
  const choices = { ...read, tables: [...tables, ...(read.tables ?? [])] };
  return {
    name: paths[0],
    kind: 'holes',
    file: { ...first, companions },
    choices,
    use: { hold, each, rocks, hostSusceptibility },
  };
}

async function choicesIn(table: unknown): Promise<TableChoices> {
  const { tableChoices } = await import('#main/contract/table-choices');
  return validatedJson(tableChoices, table, 'The positions step, table');
}

/** With each file's contents in place of its path. `tableCrs` is the system that a table of stations was put in. */
async function withStepFiles(given: readonly Step[], survey: TableChoices) {
  const steps: Step[] = [];
  let tableCrs = [survey.toCrs, survey.crs].find(isProjected);
  for (const step of given) {
    const key = pathKeyOf(step);
    const file = key && readSource(step[key] as string);
    if (!file) steps.push(step);
    else if (key === 'base') steps.push({ ...step, base: await readBase(file) });
    else {
      const { table = {}, ...rest } = step;
      const { stations, crs } = await readPositions({ file, survey, choices: await choicesIn(table) });
      steps.push({ ...(rest as Step), stations });
      if (!step.off) tableCrs = crs;
    }
  }
  return { steps, tableCrs };
}

/** Stations whose readings are not wanted, and terrain in the stations' coordinate system. */
export async function readSite(
  stationsPath: string | undefined,
  terrainPath: string | undefined,
  choices: TableChoices,
) {
  const stations = stationsPath
    ? await parseFile(readSource(stationsPath), { kind: 'terrain', heightsOptional: true, choices })
    : undefined;
  const workingCrs = stations?.inspection.crs;
  const terrain = terrainPath ? await parseFile(readSource(terrainPath), { kind: 'terrain', workingCrs }) : undefined;
  return { stations, terrain };
}
