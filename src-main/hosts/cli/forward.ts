import { surfaceThrough } from '../../../native-workers/geometry/surface';
import { forwardModel } from '../../../native-workers/inversion/forward';
import { readSettings } from '../../../native-workers/inversion/read-settings';
import { elevationsOf } from '../../../native-workers/inversion/readings';
import { GRAVITY_KERNELS } from '../../../native-workers/physics/field-kernel';
import type { Component } from '../../api/quantities';
import { writeNumberCsv } from '../../formats/csv-writer';
import { decodeText } from '../../formats/decode';
import { meshFrom, modelFrom } from '../../formats/read';
import { thisMachine } from '../../jobs/machine';
import { startPool } from '../../jobs/node-pool';
import { parseFile, surveyDataOf } from '../../jobs/parse-file';
import { oneOf, required, type Command } from './arguments';
import { readSource, writeWhole } from './files';
import { tell, warn } from './output';
import { RUN_FLAGS } from './run-spec';
import { TABLE_FLAGS, tableChoicesOf } from './table-flags';

const COMPONENTS = Object.keys(GRAVITY_KERNELS) as Component[];
const SETTINGS = ['elevation', 'clearance', 'threads', 'operator'];

export const forwardCommand: Command = {
  usage: 'forward --mesh FILE --model FILE --stations FILE --out FILE.csv',
  summary: "Computes a model's gravity in mGal. Unless an operator is named, it sums exact prisms in 64 bits.",
  operands: [0, 0],
  flags: [
    { name: 'mesh', value: 'FILE', help: 'A UBC-GIF tensor mesh' },
    { name: 'model', value: 'FILE', help: 'A UBC-GIF model of density contrast in g/cm³' },
    { name: 'stations', value: 'FILE', help: 'A table of positions' },
    { name: 'out', value: 'FILE.csv', help: 'Where to write x,y,z and the component' },
    { name: 'component', value: COMPONENTS.join('|'), help: 'With x east, y north and z down. Default: gz' },
    ...RUN_FLAGS.filter(({ name }) => name === 'topography' || SETTINGS.includes(name)),
    ...TABLE_FLAGS.filter(({ name }) => !/channel|(sd|line|station)-column|gravity|positive/.test(name)),
  ],
  async run(args) {
    const [meshPath, modelPath, stationsPath, out] = ['mesh', 'model', 'stations', 'out'].map((name) =>
      required(args, name),
    );
    const component = oneOf(args, 'component', COMPONENTS) ?? 'gz';
    const settings = readSettings(
      Object.fromEntries(SETTINGS.map((key) => [key, args.flags[key]])),
      (key) => `--${key}`,
    );
    const { mesh } = meshFrom(decodeText(readSource(meshPath)));
    const model = modelFrom(decodeText(readSource(modelPath)));
    const positions = await parseFile(readSource(stationsPath), {
      kind: 'terrain',
      heightsOptional: true,
      choices: tableChoicesOf(args),
    });
    const { topography } = args.flags;
    const ground = topography
      ? await parseFile(readSource(topography), { kind: 'terrain', workingCrs: positions.inspection.crs })
      : undefined;
    const terrain = ground && surveyDataOf(ground);

    const { x, y, z } = surveyDataOf(positions);
    const stations = {
      x,
      y,
      z: elevationsOf({ name: stationsPath, stations: { x, y, z } }, settings, terrain && surfaceThrough(terrain)),
    };
    const field = forwardModel(startPool(settings.threads ?? undefined), {
      mesh: { name: meshPath, ...mesh },
      model: { name: modelPath, values: model.values },
      stations,
      component,
      terrain,
      operator: settings.operator,
      ...thisMachine(),
    });
    warn([model, positions, ground].flatMap((read) => read?.inspection.warnings ?? []));
    writeWhole(out, writeNumberCsv({ ...stations, [component]: field }));
    tell(`Wrote ${component} at ${field.length.toLocaleString('en')} stations to ${out}.`);
  },
};
