import { extname } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { findDepths } from '#engine/depths/index';
import { grouped, readSettings } from '#engine/run/settings';
import { DEPTH_METHOD_NAMES, FINDING_FORMATS, type Solutions } from '#main/contract/depths';
import { EXTENSIONS } from '#main/contract/export-formats';
import type { Component } from '#main/contract/quantities';
import { crsOf } from '#main/contract/records';
import { clustersIn, solutionsText } from '#main/figures/depth-text';
import { EngineCache } from '#main/runtime/engine-cache';
import { SHARED_KEYS } from '#main/workflows/basement/settings';
import { depthsDocument } from '#main/workflows/depths/documents';
import { solutionFiles, sourceOf } from '#main/workflows/depths/export';
import { assembleInputs } from '#main/workflows/inputs/stored-inputs';
import { importRequests, readRequests } from '#main/workflows/run-file/import-requests';
import { claimFiles, OVERWRITE_FLAG } from '../files/destination';
import { flag, numbers, oneOf, type Command, type Flag } from '../flags/arguments';
import { flagName, RUN_FLAGS, runSpecOf, SETTINGS_FLAG } from '../flags/run-flags';
import { print, printStatus, warn } from '../output';
import { alignedTable } from '../result-text';

const MAX_PRINTED_CLUSTERS = 15;

const isShared = ({ name, section }: Flag) =>
  section === 'Reading the files' ||
  section === 'Preparation' ||
  name.startsWith('topography') ||
  SHARED_KEYS.some((key) => flagName(key) === name);

function formatOf(out: string) {
  const extension = extname(out).slice(1).toLowerCase();
  const format = FINDING_FORMATS.depths.find((known) => known === extension);
  if (!format && EXTENSIONS.some((known) => known === extension))
    throw new InputError(`${out}: .${extension} cannot hold points. Use one of ${FINDING_FORMATS.depths.join(', ')}.`);
  return format ?? 'csv';
}

function clusterTable(solutions: Solutions, component: Component): string {
  const rows = clustersIn(solutions, component)
    .slice(0, MAX_PRINTED_CLUSTERS)
    .map(({ number, at: [x, y], depth, error, count, model }) => [
      ...[number, x, y, depth].map((value) => String(Math.round(value))),
      ...[String(Math.ceil(error)), String(count), ` ${model}`],
    ]);
  return alignedTable([['Cluster', 'East', 'North', 'Depth, m', 'Error, m', 'Solutions', 'Source'], ...rows], 10);
}

export const depthsCommand: Command = {
  usage: `depths SURVEY --method ${DEPTH_METHOD_NAMES.join('|')} --out FILE.csv`,
  summary:
    'Estimates the depths of a survey’s sources, by Euler’s equation, the tilt angle, the local wavenumber or the spectrum.',
  operands: [0, 1],
  flags: [
    flag(
      `--method ${DEPTH_METHOD_NAMES.join('|')}`,
      'Euler suits any small or thin source. Tilt-depth and source parameter imaging suit contacts and dikes, and the spectrum a basement. Default: euler',
    ),
    flag(
      '--index N',
      'The structural index: in magnetics and gradients 0 for a contact, 1 a dike, 2 a pipe and 3 a sphere, and in gravity one less. Default: estimated for each source',
    ),
    flag('--window METRES', 'The width of the spectral method’s moving window. Default: 20 times the depth'),
    flag(
      '--out FILE.csv',
      `The solutions, with x, y, elevation, depth, error, index, strike and cluster. It may be ${FINDING_FORMATS.depths.map((one) => `.${one}`).join(', ')}`,
    ),
    OVERWRITE_FLAG,
    flag('--project FILE', 'Keep the inputs and the solutions in this project, which is created if it does not exist'),
    SETTINGS_FLAG,
    ...RUN_FLAGS.filter(isShared).map((one) =>
      one.section === 'The mesh'
        ? { ...one, section: 'The data', help: one.help.replace(/Cells whose.*/, 'Depths are below it') }
        : one,
    ),
  ],
  mainFlags: ['method', 'index', 'window', 'out', 'project', 'topography', 'clearance', 'crop', 'crs'],
  examples: ['depths tmi.csv --clearance 80 --out euler.csv', 'depths tmi.csv --method tilt --project site.plumbline'],
  async run(args) {
    const { method: _method, ...flags } = args.flags;
    const { out, project } = flags;
    const choices = {
      method: oneOf(args, 'method', DEPTH_METHOD_NAMES) ?? 'euler',
      index: numbers(args, 'index', 1)?.[0],
      window: numbers(args, 'window', 1)?.[0],
    };
    const spec = await runSpecOf({ ...args, flags }, flags.settings);
    const { surveys, simulated, table, steps, topography, topographyTable } = spec.files;
    if (surveys.length === 0) throw new InputError(`No survey was given. Usage: plumbline ${this.usage}`);
    if (surveys.length > 1)
      throw new InputError(`${flags.settings} has several surveys, and depths are found from one. Name it.`);
    if (!out && !project)
      throw new InputError('Say where the solutions should go, with --out FILE.csv or --project FILE.');
    const format = formatOf(out ?? '');
    const settings = readSettings(spec.settings, spec.placeOf);
    const engineCache = new EngineCache();
    const { pool } = engineCache.operators(settings.threads);
    const requests = await importRequests({ surveys, simulated, table, steps, topography, topographyTable });
    const files = await readRequests(requests);
    const write = out && claimFiles(args, [out]);

    const context = { pool, stage: printStatus, poll() {} };
    const found = findDepths(assembleInputs(files, engineCache), grouped(settings).data, choices, context);
    const { name, component, solutions, notes } = found;
    const warnings = [...files.flatMap(({ inspection }) => inspection.warnings), ...found.warnings];
    const source = sourceOf(name, crsOf(files.map((data) => ({ data }))), simulated);
    const written = write ? Object.entries(await solutionFiles(solutions, source, format, warnings)) : [];
    if (project && solutions.x.length > 0)
      await (await import('./finding-in-project')).recordFinding(project, requests, depthsDocument(choices, found));
    const pathOf = (extension: string) =>
      extension === format ? out! : `${out!.slice(0, -format.length)}${extension}`;
    if (write) await write(Object.fromEntries(written.map(([extension, bytes]) => [pathOf(extension), bytes])));
    notes.forEach(printStatus);
    warn(warnings);
    print(
      [...(solutions.x.length > 0 ? [clusterTable(solutions, component)] : []), solutionsText(solutions)].join('\n'),
    );
  },
};
