import type { FileKind, TableChoices } from '#main/contract/imports';
import { meshFrom } from '#main/formats/read';
import { decodeText } from '#main/formats/text/decode';
import { readSource } from '#main/runtime/source-files';
import { parseInput, type InputRequest } from '#main/workflows/import/make-input';
import type { NamedFile } from '#main/workflows/inputs/stored-inputs';
import { holeRequest } from './flags/hole-flags';
import { withStepFiles } from './flags/step-flags';
import type { RunFiles, SurveySpec } from './run-spec';
import type { ConstraintSpec } from './spec-schema';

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
  const choices = { ...all.table, ...table, columns: { ...all.table?.columns, ...table?.columns } };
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

export async function importRequests(files: RunFiles): Promise<InputRequest[]> {
  const { surveys, mesh, topography, known, constraints = [], holes, topographyTable } = files;
  const request = (kind: FileKind, path?: string, choices?: TableChoices) =>
    path ? [{ name: path, file: readSource(path), kind, choices }] : [];
  return [
    ...(await Promise.all(surveys.map((survey) => surveyRequest(survey, files)))),
    ...(typeof mesh === 'object' ? [{ name: 'The given mesh', kind: 'mesh' as const, mesh }] : request('mesh', mesh)),
    ...request('terrain', topography, topographyTable),
    ...request('constraint', known),
    ...constraints.map(constraintRequest),
    ...(holes ? [holeRequest(holes)] : []),
  ];
}

/** Reads the files in this process. Each goes into the coordinate system of the first that has one. */
export async function readRunFiles(runFiles: RunFiles): Promise<NamedFile[]> {
  const files: NamedFile[] = [];
  for (const request of await importRequests(runFiles)) {
    const workingCrs = files.find(({ inspection }) => inspection.crs)?.inspection.crs;
    files.push({ ...(await parseInput({ ...request, workingCrs })), name: request.name, identity: request.name });
  }
  return files;
}
