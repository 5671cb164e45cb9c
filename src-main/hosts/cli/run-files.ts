import type { InputKind, TableChoices } from '../../api/imports';
import { readPositions } from '../../jobs/import-job';
import { parseFile } from '../../jobs/parse-file';
import type { NamedFile } from '../../jobs/stored-inputs';
import { readSource } from './files';
import { hasPositionsFile, type RunFiles } from './run-spec';

export async function importRequests({
  surveys,
  mesh,
  topography,
  known,
  table,
  topographyTable,
  steps: given,
}: RunFiles) {
  // A table of stations is in the coordinate system that was given for the survey.
  const choices = { crs: table?.crs, toCrs: table?.toCrs };
  const steps =
    given &&
    (await Promise.all(
      given.map(async (step) =>
        hasPositionsFile(step)
          ? { ...step, stations: await readPositions({ file: readSource(step.stations), choices }) }
          : step,
      ),
    ));
  const request = (kind: InputKind, path?: string, choices?: TableChoices) =>
    path ? [{ file: readSource(path), kind, choices, steps }] : [];
  return [
    ...surveys.flatMap((path) => request('survey', path, table)),
    ...request('mesh', mesh),
    ...request('terrain', topography, topographyTable),
    ...request('constraint', known),
  ];
}

/** Reads the files in this process. Each goes into the coordinate system of the first that has one. */
export async function readRunFiles(runFiles: RunFiles): Promise<NamedFile[]> {
  const files: NamedFile[] = [];
  for (const { file, steps, ...reading } of await importRequests(runFiles)) {
    const workingCrs = files.find(({ inspection }) => inspection.crs)?.inspection.crs;
    files.push({ ...(await parseFile(file, { ...reading, workingCrs })), steps, name: file.name, identity: file.name });
  }
  return files;
}
