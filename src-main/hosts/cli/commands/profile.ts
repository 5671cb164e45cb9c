import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { rangeOf, spanOf } from '#engine/geometry/points';
import { MAX_PLAUSIBLE_CONTRAST } from '#engine/problem/constraints/apply';
import { scatterOf } from '#engine/profile/fit';
import { isProject } from '#main/app/store/connection';
import { ProjectFile } from '#main/app/store/project-file';
import type { Profile } from '#main/contract/profile';
import { COMPONENTS } from '#main/contract/quantities';
import { crsOf } from '#main/contract/records';
import { numberText, sentences } from '#main/figures/number-text';
import { DEVIATION_NOTE, fitText, freedRows, FREED_TITLES, regionalText } from '#main/figures/profile-text';
import { utf8 } from '#main/formats/export/bytes';
import { writeNumberCsv } from '#main/formats/export/csv';
import { withFileErrors } from '#main/runtime/errors';
import { VERSION } from '#main/runtime/installation';
import { openRun } from '#main/workflows/export/finished-run';
import { profileFiles } from '#main/workflows/profile/export';
import { modelFile } from '#main/workflows/profile/model-file';
import { fitted, modelled, type Modelled } from '#main/workflows/profile/modelling';
import { OVERWRITE_FLAG } from '../files/destination';
import { claimFolder } from '../files/result-folder';
import { flag, idOf, inSection, numbers, type Arguments, type Command } from '../flags/arguments';
import { MODEL_FLAGS } from '../flags/profile-flags';
import { print, printStatus, warn, withAsciiSpaces } from '../output';
import { alignedTable } from '../result-text';
import { fromModelFile, fromProject, type ProfileSource } from './profile-sources';

const FILE_NAMES = /^(model\.json|predicted(-\d+)?\.csv|(curves|bodies)\.csv|section\.(svg|dxf))$/;

const statOf = (path: string) => withFileErrors(path, () => statSync(path));

async function withTracedBodies(args: Arguments, { profile, crs }: ProfileSource): Promise<Profile> {
  const path = args.flags.trace!;
  const cutOff = numbers(args, 'cutoff', 1)?.[0];
  if (cutOff === 0) throw new InputError('--cutoff cannot be zero. Its sign picks the bodies.');
  const { traceRun, withTraced } = await import('#main/workflows/profile/trace');
  async function trace() {
    if (statOf(path).isDirectory())
      return (await import('#main/workflows/profile/folder-trace')).traceFolder(profile.line, path, cutOff);
    const { storedRun } = await import('#main/app/services/results');
    const run = ProjectFile.read(path, (project) => storedRun(project, idOf(args, 'run')));
    const own = crsOf(run.inputs);
    if (own && crs && own !== crs)
      throw new InputError(`${run.name} is in ${own}, and this profile is in ${crs}. Convert its surveys (--to-crs).`);
    return traceRun(profile.line, openRun(run), cutOff);
  }
  const { bodies, notes } = withTraced(profile.bodies, await trace(), path);
  notes.forEach(printStatus);
  return { ...profile, bodies };
}

/** With the stations in the order of their files. Only a fit, which gives `deviations`, adds the regional. */
function predictions({ curves }: Modelled, { surveys }: ProfileSource['data'], deviations?: readonly Float64Array[]) {
  const files = surveys.map((survey, i) => {
    const { rows, stations, observed } = survey;
    const { distances, predicted, regional } = curves[i];
    const estimate = spanOf(observed) > 0 ? scatterOf(survey, distances) : 0;
    const columns = Object.entries({
      ...{ ...stations, observed },
      predicted: deviations ? predicted : predicted.map((value, row) => value - regional[row]),
      sd: deviations?.[i] ?? survey.deviations ?? observed.map(() => estimate),
    }).map(([key, sorted]) => {
      const values = new Float64Array(rows.length);
      rows.forEach((row, at) => (values[row] = sorted[at]));
      return [key, values] as const;
    });
    return [`predicted${i > 0 ? `-${i + 1}` : ''}.csv`, utf8(writeNumberCsv(Object.fromEntries(columns)))] as const;
  });
  return Object.fromEntries(files);
}

const surveySummaries = ({ profile, data, curves }: Modelled) =>
  data.surveys.map(({ name, component, observed, shown }, i) => ({
    ...{ name, component, unit: COMPONENTS[component].unit, stations: observed.length, rms: curves[i].rms },
    regional: profile.surveys[shown].regional,
  }));

export const profileCommand: Command = {
  usage: 'profile MODEL.json --out FOLDER [--fit]',
  summary: 'Computes the gravity and magnetics of polygons drawn under a line, and fits them to the readings.',
  operands: [1, 1],
  flags: [
    flag(
      '--out FOLDER',
      'The folder for the result: predicted.csv, model.json, summary.json, section.svg, section.dxf, curves.csv and bodies.csv',
    ),
    flag('--fit', 'Adjust what each body lists as "free", and a regional, to fit the readings'),
    OVERWRITE_FLAG,
    flag('--project FILE', 'Record the inputs and the profile in this project, which is created if it does not exist'),
    flag(
      '--name TEXT',
      "The profile's name in a project. Give a project in place of MODEL.json to use one that it has",
    ),
    ...inSection('Starting from a run', [
      flag(
        '--trace PLACE',
        "Add polygons traced from a run's bodies or basement: a project, or a folder that invert or basement wrote",
      ),
      flag('--run ID', "The project's run to trace. Default: the last to be finished"),
      flag(
        '--cutoff N',
        "The contrast at which a 3-D model is traced. Default: the run's own, or half a folder's peak",
      ),
    ]),
    ...MODEL_FLAGS,
  ],
  mainFlags: ['out', 'fit', 'project', 'topography', 'error', 'field', 'line', 'corridor', 'regional', 'trace'],
  examples: [
    'profile model.json --out curves',
    'profile model.json --fit --topography ground.csv --out fitted --project valley.plumbline',
    'profile line.json --trace basin --out start',
    'profile valley.plumbline --name "Profile 1" --out drawings',
  ],
  async run(args) {
    const { out, project, trace } = args.flags;
    const [path] = args.operands;
    const [isStored, fits] = [statOf(path).isFile() && isProject(path), 'fit' in args.flags];
    const changes = fits || trace !== undefined;
    const home = isStored ? changes && path : project;
    if (!out && !home) throw new InputError('Say where the result should go, with --out FOLDER or --project FILE.');
    if (out && project && resolve(out) === resolve(project))
      throw new InputError(`${out} cannot be both the result's folder and the project.`);
    const stray = ['run', 'cutoff'].find((name) => name in args.flags && !trace);
    if (stray) throw new InputError(`--${stray} needs a run to trace (--trace).`);

    const source = await (isStored ? fromProject : fromModelFile)(args);
    const { name, data, crs } = source;
    const isAsWritten = Object.keys(args.flags).every((given) =>
      ['out', 'project', 'name', 'overwrite'].includes(given),
    );
    // A model that this would change is an input like any other, even in the folder that it was written to.
    const settingsFile = isAsWritten ? { name: 'model.json', isAsWritten } : undefined;
    const write = out && claimFolder(args, out, { record: 'summary.json', names: FILE_NAMES, settingsFile });
    const start = trace ? await withTracedBodies(args, source) : source.profile;
    const highest = Math.max(...data.surveys.map(({ stations }) => rangeOf(stations.z)[1]));
    const cautions = [
      ...data.warnings,
      ...(start.bodies.length === 0 ? [`${name} has no bodies.`] : []),
      ...start.bodies
        .filter(({ vertices }) => vertices.every(([, elevation]) => elevation >= highest - 1))
        .map((body) => `${body.name} lies above every station. Vertices are elevations, not depths.`),
      ...start.bodies
        .filter(({ density }) => density > MAX_PLAUSIBLE_CONTRAST)
        .map((body) => `${body.name} looks as if it gives a density. It needs a contrast with the rock around it.`),
    ];
    data.notes.forEach(printStatus);
    warn(cautions);

    const { profile, deviations } = fits ? fitted(name, start, data) : { profile: start, deviations: undefined };
    const model = modelled(name, profile, data);
    const fit = fits ? profile.fit : undefined;
    const surveys = surveySummaries(model);
    if (home) await source.record(profile);
    if (write) {
      const exports = (['svg', 'dxf', 'csv'] as const).map((format) => profileFiles(model, format, crs));
      const files = {
        ...predictions(model, data, deviations),
        ...exports.reduce((all, some) => ({ ...all, ...some })),
      };
      await write(
        { ...files, 'model.json': modelFile({ ...source.keys, bodies: profile.bodies }) },
        {
          ...{ ...fit, bodies: undefined, surveys, crs, version: VERSION },
          notes: [...data.notes, ...(fit?.notes ?? [])],
          warnings: [...cautions, ...(fit?.warnings ?? [])],
        },
      );
    }

    fit?.notes.forEach(printStatus);
    warn(fit?.warnings ?? []);
    const lines = [
      ...(fit?.values.length ? [alignedTable([FREED_TITLES, ...freedRows(fit)], 12), DEVIATION_NOTE] : []),
      ...surveys.map(({ name: survey, unit, stations, rms, regional }) =>
        sentences(
          `${survey}: ${numberText(stations)} stations, RMS residual ${numberText(rms, 3)} ${unit}.`,
          regional && (regional.level !== 0 || regional.slope !== 0) && `Regional: ${regionalText(regional, unit)}.`,
        ),
      ),
      sentences(fit && fitText(fit), `The model is in ${out ? join(out, 'model.json') : home}.`),
    ];
    print(withAsciiSpaces(lines.join('\n')));
  },
};
