import { join } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { propertiesOf } from '#engine/problem/problem';
import { modelOfBodies } from '#engine/simulation/body-model';
import { simulate, type Simulation } from '#engine/simulation/simulate';
import { PROPERTIES } from '#main/contract/quantities';
import { validatedJson } from '#main/contract/schema-faults';
import { DESIGN, type Design } from '#main/contract/simulation';
import { writeUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { writeUbcModel } from '#main/formats/meshes/ubc-model';
import { plural } from '#main/formats/source';
import { startPool } from '#main/runtime/node-pool';
import { readJsonFile, readSource } from '#main/runtime/source-files';
import { parseFile } from '#main/workflows/read/parse-file';
import { surveyDataOf } from '#main/workflows/read/parsed-file';
import { jsonFile } from '#main/workflows/run/run-files';
import { declaredField, placedIn, simulatedFiles } from '#main/workflows/simulate/simulated-files';
import { OVERWRITE_FLAG } from '../files/destination';
import { claimFolder, type ResultKind } from '../files/result-folder';
import { wholeNumber, type Arguments, type Command } from '../flags/arguments';
import { tableChoicesOf } from '../flags/table-flags';
import { print, printJson, printStatus, warn } from '../output';
import { POSITION_FLAGS } from './forward';

/** Its readings are surveys, which later results name as their inputs. */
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
    seed: wholeNumber(args, 'seed', 1e8) ?? design.seed,
  };
}

async function filesOf(design: Design, simulation: Simulation, crs?: string): Promise<Record<string, Uint8Array>> {
  const { surveys, choices, terrain, exact } = simulatedFiles(design, simulation);
  const { mesh, values } = modelOfBodies(design.bodies, simulation);
  const placed = placedIn(crs);
  const table = { ...choices, ...placed };
  const settings = {
    surveys: surveys.map(({ name }) => name),
    simulated: true,
    topography: terrain.name,
    table,
    topographyTable: placed,
    field: simulation.field && (await declaredField(surveys, table, design.field)),
  };
  return Object.fromEntries([
    ...[...surveys, terrain, exact].map(({ name, bytes }) => [name, bytes]),
    ['true.msh', new TextEncoder().encode(writeUbcMesh(mesh))],
    ...propertiesOf(design.readings).map((name) => [`true.${PROPERTIES[name].extension}`, writeUbcModel(values[name])]),
    ['invert.json', jsonFile(settings)],
  ]) as Record<string, Uint8Array>;
}

export const simulateCommand: Command = {
  usage: 'simulate DESIGN.json [--out FOLDER]',
  summary: 'Says whether a survey would detect some bodies, and writes the readings that it would give.',
  operands: [1, 1],
  flags: [
    {
      name: 'out',
      value: 'FOLDER',
      help: 'Receives the readings, the true model, and invert.json for invert --settings',
    },
    OVERWRITE_FLAG,
    { name: 'stations', value: 'FILE', help: "A survey whose stations to use, in place of the design's" },
    {
      name: 'topography',
      value: 'FILE',
      help: 'Points or a grid of the ground. Default: level, or under the given stations',
    },
    { name: 'seed', value: 'N', help: "For the noise. Default: the design's" },
    { name: 'threads', value: 'N', help: 'Default: all cores' },
    { name: 'json', help: 'Prints the findings as JSON' },
    ...POSITION_FLAGS,
  ],
  async run(args) {
    const { out, stations: stationsPath, topography } = args.flags;
    const design = readDesign(args);
    const threads = wholeNumber(args, 'threads', 1024) || undefined;
    const reading = { kind: 'terrain', heightsOptional: true, choices: tableChoicesOf(args) } as const;
    const stations = stationsPath ? await parseFile(readSource(stationsPath), reading) : undefined;
    const workingCrs = stations?.inspection.crs;
    const terrain = topography ? await parseFile(readSource(topography), { kind: 'terrain', workingCrs }) : undefined;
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
    if (write) await write(await filesOf(design, simulation, workingCrs ?? terrain?.inspection.crs), summary);
    warn(warnings);
    if ('json' in args.flags) printJson(summary);
    else for (const { body, component, text } of findings) print(`${body}, by ${component}: ${text}`);
    if (out)
      printStatus(
        `Wrote ${plural(count, 'station')} to ${out}. To invert them: plumbline invert --settings ${join(out, 'invert.json')} --out FOLDER`,
      );
  },
};
