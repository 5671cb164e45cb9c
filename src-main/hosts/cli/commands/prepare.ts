import { InputError } from '#engine/base/input-error';
import { nodeAt, type Grid } from '#engine/geometry/grid';
import { FILTERS } from '#engine/survey/field/index';
import { proposeSteps } from '#engine/survey/proposals';
import type { Labels } from '#engine/survey/survey-data';
import type { SurveyData } from '#main/contract/preparation';
import { writeColumnsCsv } from '#main/formats/export/csv';
import { Workbench } from '#main/runtime/workbench';
import { analyse } from '#main/workflows/inputs/prepare-job';
import { prepareSurveys, terrainAmong } from '#main/workflows/inputs/stored-inputs';
import { readRunFiles } from '#main/workflows/run-file/import-requests';
import { readSpecFile } from '#main/workflows/run-file/run-file';
import { claimFiles, OVERWRITE_FLAG } from '../files/destination';
import { numbers, oneOf, type Command } from '../flags/arguments';
import { withReductions } from '../flags/reduce-flag';
import { RUN_FLAGS, withFlags } from '../flags/run-flags';
import { STEP_FLAGS } from '../flags/step-flags';
import { FIELD_FLAG, SURVEY_FLAGS } from '../flags/table-flags';
import { printJson, printStatus, warn } from '../output';

type Columns = Record<string, Float64Array | readonly string[]>;

function gridColumns(grid: Grid, elevation: number, name: string): Columns {
  const filled = [...grid.values.keys()].filter((node) => !Number.isNaN(grid.values[node]));
  const places = filled.map((node) => nodeAt(grid, node % grid.columns, Math.floor(node / grid.columns)));
  return {
    x: Float64Array.from(places, ([x]) => x),
    y: Float64Array.from(places, ([, y]) => y),
    z: Float64Array.from(filled, () => elevation),
    [name]: Float64Array.from(filled, (node) => grid.values[node]),
  };
}

/** As numbers where that changes nothing, since text that starts with a minus sign is escaped for spreadsheets. */
function labelColumn({ names, indices }: Labels) {
  const column = Array.from(indices, (index) => names[index]);
  return names.every((name) => String(Number(name)) === name) ? Float64Array.from(column, Number) : column;
}

/** Named so that the importer reads them as they are meant. */
function readingColumns(parts: readonly SurveyData[]): Columns {
  const columns = parts.flatMap(({ component, atPole, values, deviations }) => [
    [atPole ? `${component}_rtp` : component, values],
    ...(deviations ? [[parts.length > 1 ? `${component}_sd` : 'sd', deviations]] : []),
  ]);
  const [{ x, y, z, ground, line, station }] = parts;
  return {
    x,
    y,
    z,
    ...Object.fromEntries(columns),
    ...(ground?.every(Number.isFinite) && { dem: ground }),
    ...(line && { line: labelColumn(line) }),
    ...(station && { station: labelColumn(station) }),
  };
}

export const prepareCommand: Command = {
  usage: 'prepare SURVEY [--settings FILE.json] --out FILE.csv',
  summary:
    'Applies the "steps" of a settings file, and writes the survey in Plumbline\'s units and axes, or a filtered grid of it.',
  operands: [0, 1],
  flags: [
    { name: 'settings', value: 'FILE.json', help: 'The steps, and how to read the files' },
    { name: 'out', value: 'FILE.csv', help: 'Receives x,y,z, each component, and any sd, line and station' },
    OVERWRITE_FLAG,
    { name: 'filter', value: Object.keys(FILTERS).join('|'), help: 'Write this grid instead' },
    { name: 'height', value: 'METRES', help: 'Continue the grid upward first' },
    {
      name: 'analyse',
      value: 'density|spectrum',
      help: "Print, as JSON, Nettleton's curve or the radial spectrum with its depths",
    },
    ...RUN_FLAGS.filter(({ name }) => name.startsWith('topography')),
    ...SURVEY_FLAGS,
    FIELD_FLAG,
    ...STEP_FLAGS,
  ],
  mainFlags: [
    'settings',
    'out',
    'filter',
    'topography',
    'reduce',
    'positions',
    'tie',
    'crop',
    'thin',
    'crs',
    'channel',
  ],
  examples: ['prepare stations.csv --topography dem.tif --reduce --out bouguer.csv'],
  async run(args) {
    const { out, settings } = args.flags;
    const [filter, analysis] = [
      oneOf(args, 'filter', Object.keys(FILTERS)),
      oneOf(args, 'analyse', ['density', 'spectrum'] as const),
    ];
    const height = numbers(args, 'height', 1)?.[0];
    const saved = settings ? await readSpecFile(settings) : undefined;
    const spec = await withReductions(withFlags(saved, args, args.operands), args);
    if (spec.files.surveys.length === 0 || (!out && (filter || !analysis)))
      throw new InputError(`A survey and --out are needed. Usage: plumbline ${this.usage}`);

    const workbench = new Workbench();
    const files = await readRunFiles({ ...spec.files, mesh: undefined, known: undefined });
    const write = out && claimFiles(args, [out]);
    const { parts, results, file } = prepareSurveys(files, workbench).at(-1)!;
    const [data] = parts;
    for (const { note } of results) if (note) printStatus(note);
    if (file.inspection.crs) printStatus(`Positions are metres in ${file.inspection.crs}.`);
    for (const [label, text] of file.inspection.details ?? []) printStatus(`${label}: ${text}.`);
    const proposal = proposeSteps(data, terrainAmong(files), file.steps);
    const advice = proposal
      ? [
          `${proposal.reason} Add the steps ${JSON.stringify(proposal.steps)}${data.component === 'gz' ? ', or give --reduce' : ''}.`,
        ]
      : [];
    warn([
      ...files.flatMap(({ inspection }) => inspection.warnings),
      ...results.flatMap(({ warnings }) => warnings),
      ...advice,
    ]);

    if (analysis) printJson(analyse(files, { of: analysis }, workbench));
    if (!write) return;
    const { grid, elevation = 0 } = filter ? analyse(files, { of: 'filter', filter, height }, workbench) : {};
    const columns = grid ? gridColumns(grid, elevation + (height ?? 0), filter!) : readingColumns(parts);
    await write({
      [out]: writeColumnsCsv(Object.entries(columns).map(([key, values]) => ({ key, meaning: key, values }))),
    });
  },
};
