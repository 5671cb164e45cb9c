import { InputError } from '#engine/base/input-error';
import { FILTERS } from '#engine/survey/field/filters';
import { proposeSteps } from '#engine/survey/proposals';
import { EngineCache } from '#main/runtime/engine-cache';
import { gridCsv, readingsCsv } from '#main/workflows/export/prepared-table';
import { analyse } from '#main/workflows/inputs/prepare-job';
import { prepareSurveys, terrainAmong } from '#main/workflows/inputs/stored-inputs';
import { readRunFiles } from '#main/workflows/run-file/import-requests';
import { claimFiles, OVERWRITE_FLAG } from '../files/destination';
import { flag, numbers, oneOf, type Command } from '../flags/arguments';
import { RUN_FLAGS, runSpecOf } from '../flags/run-flags';
import { STEP_FLAGS } from '../flags/step-flags';
import { FIELD_FLAG, SURVEY_FLAGS } from '../flags/table-flags';
import { printJson, printStatus, warn } from '../output';

export const prepareCommand: Command = {
  usage: 'prepare SURVEY [--settings FILE.json] --out FILE.csv',
  summary:
    'Applies the "steps" of a settings file, and writes the survey in Plumbline\'s units and axes, or a filtered grid of it.',
  operands: [0, 1],
  flags: [
    flag('--settings FILE.json', 'A settings file, with the processing steps and how to read the inputs'),
    flag('--out FILE.csv', 'The file to write, with x, y, z, each component, and any sd, line and station'),
    OVERWRITE_FLAG,
    flag(
      `--filter ${Object.keys(FILTERS).join('|')}`,
      'Write a grid with this filter applied, in place of the readings',
    ),
    flag('--height METRES', 'The height of upward continuation, applied to the grid before the filter'),
    flag(
      '--analyse density|spectrum',
      "Print, as JSON, Nettleton's test for the Bouguer density, or the radially averaged power spectrum with its source depths",
    ),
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
    const spec = await runSpecOf(args, settings);
    if (spec.files.surveys.length === 0 || (!out && (filter || !analysis)))
      throw new InputError(`A survey and --out are needed. Usage: plumbline ${this.usage}`);

    const engineCache = new EngineCache();
    const files = await readRunFiles({ ...spec.files, mesh: undefined, known: undefined });
    const write = out && claimFiles(args, [out]);
    const { parts, results, file } = prepareSurveys(files, engineCache).at(-1)!;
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

    if (analysis) printJson(analyse(files, { of: analysis }, engineCache));
    if (!write) return;
    const { grid, elevation = 0 } = filter ? analyse(files, { of: 'filter', filter, height }, engineCache) : {};
    await write({ [out]: grid ? gridCsv(grid, elevation + (height ?? 0), filter!) : readingsCsv(parts) });
  },
};
