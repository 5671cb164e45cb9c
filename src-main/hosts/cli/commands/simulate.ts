import { join } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { simulate } from '#engine/simulation/simulate';
import { validatedJson } from '#main/contract/schema-errors';
import { DESIGN, type Design } from '#main/contract/simulation';
import { startPool } from '#main/runtime/node-pool';
import { readJsonFile } from '#main/runtime/source-files';
import { surveyDataOf } from '#main/workflows/read/parsed-file';
import { readSite } from '#main/workflows/run-file/import-requests';
import { simulationFolder } from '#main/workflows/simulate/simulated-files';
import { OVERWRITE_FLAG } from '../files/destination';
import { claimFolder, type ResultKind } from '../files/result-folder';
import { flag, JSON_FLAG, oneOf, wholeNumber, type Arguments, type Command } from '../flags/arguments';
import { POSITION_FLAGS, tableChoicesOf } from '../flags/table-flags';
import { print, printJson, printStatus, warn } from '../output';

/** It is not replaced unasked, since later inversions name its readings as their inputs. */
const SIMULATION: ResultKind = {
  record: 'simulated.json',
  names: /^((gravity|gradients|magnetics|exact|terrain)\.csv|true\.(msh|den|sus)|invert\.json)$/,
  needsOverwrite: true,
};

function readDesign(args: Arguments): Design {
  const [path] = args.operands;
  const design = validatedJson(DESIGN, readJsonFile(path), path);
  if (design.terrain && !args.flags.topography)
    throw new InputError(`${path} was drawn on a project's terrain. Give that terrain (--topography).`);
  return {
    ...design,
    survey: args.flags.stations ? { ...design.survey, layout: 'existing' } : design.survey,
    demagnetization: oneOf(args, 'demagnetization', ['auto', 'on', 'off'] as const) ?? design.demagnetization,
    seed: wholeNumber(args, 'seed', 1e8) ?? design.seed,
  };
}

export const simulateCommand: Command = {
  usage: 'simulate DESIGN.json [--out FOLDER]',
  summary: 'Tests whether a survey design would detect some bodies, and writes its synthetic data.',
  operands: [1, 1],
  flags: [
    flag('--out FOLDER', 'The folder for the synthetic data, the true model, and invert.json for invert --settings'),
    OVERWRITE_FLAG,
    flag('--stations FILE', "A survey whose stations to use, in place of the design's"),
    flag(
      '--topography FILE',
      'Terrain elevations, as points or a grid. Default: flat, or following the given stations',
    ),
    flag(
      '--demagnetization auto|on|off',
      "Whether magnetic bodies weaken and turn their own field. Default: the design's, else above 0.1 SI",
    ),
    flag('--seed N', "The random seed of the noise. Default: the design's"),
    flag('--threads N', 'The number of threads. Default: all cores'),
    JSON_FLAG,
    ...POSITION_FLAGS,
  ],
  async run(args) {
    const { out, stations: stationsPath, topography } = args.flags;
    const design = readDesign(args);
    const threads = wholeNumber(args, 'threads', 1024) || undefined;
    const { stations, terrain } = await readSite(stationsPath, topography, tableChoicesOf(args));
    const write = out && claimFolder(args, out, SIMULATION);
    const simulation = simulate(startPool(threads), design, {
      stations: stations && surveyDataOf(stations),
      terrain: terrain && surveyDataOf(terrain),
    });
    const { findings } = simulation;
    const count = simulation.stations.x.length;
    const warnings = [
      ...[stations, terrain].flatMap((read) => read?.inspection.warnings ?? []),
      ...simulation.warnings,
    ];
    const summary = { stations: count, findings, warnings };
    if (write)
      await write(
        await simulationFolder(design, simulation, stations?.inspection.crs ?? terrain?.inspection.crs),
        summary,
      );
    warn(warnings);
    if ('json' in args.flags) printJson(summary);
    else for (const { body, component, text } of findings) print(`${body}, by ${component}: ${text}`);
    if (out)
      printStatus(
        `Wrote ${counted(count, 'station')} to ${out}. To invert them: plumbline invert --settings ${join(out, 'invert.json')} --out FOLDER`,
      );
  },
};
