import { InputError } from '#engine/base/input-error';
import {
  COMPONENT_NAMES,
  COMPONENTS,
  PROPERTIES,
  PROPERTY_NAMES,
  type Component,
} from '#engine/forward/fields/quantities';
import { surfaceThrough } from '#engine/geometry/surface';
import { magnetismOf } from '#engine/problem/channels';
import { elevationsOf } from '#engine/problem/readings';
import { forwardModel, isDemagnetized } from '#engine/run/forward';
import { readSettings } from '#engine/run/settings';
import { writeNumberCsv } from '#main/formats/export/csv';
import { withMagneticAir } from '#main/formats/meshes/ubc-model';
import { meshFrom, modelFrom } from '#main/formats/meshes/inspect';
import { decodeText } from '#main/formats/text/decode';
import { thisMachine } from '#main/runtime/machine';
import { startPool } from '#main/runtime/node-pool';
import { readSource } from '#main/runtime/source-files';
import { surveyDataOf } from '#main/workflows/read/parsed-file';
import { readSite } from '#main/workflows/run-file/import-requests';
import { claimFiles, OVERWRITE_FLAG } from '../files/destination';
import { flag, oneOf, required, type Command } from '../flags/arguments';
import { RUN_FLAGS } from '../flags/run-flags';
import { POSITION_FLAGS, TABLE_FLAGS, tableChoicesOf } from '../flags/table-flags';
import { printStatus, warn } from '../output';

const SETTINGS = ['elevation', 'clearance', 'threads', 'operator', 'field', 'magnetization', 'demagnetization'];

/** A UBC-GIF model does not state its property. Only its extension hints at it. */
function propertyWarnings(modelPath: string, component: Component, isChosen: boolean): string[] {
  const named = PROPERTY_NAMES.find((name) => modelPath.toLowerCase().endsWith(`.${PROPERTIES[name].extension}`));
  const { property } = COMPONENTS[component];
  if (!named || named === property) return [];
  if (!isChosen) throw new InputError(`${modelPath} is named as a model of ${named}. Add --component tmi.`);
  return [`${modelPath} is named as a model of ${named}, and was taken as one of ${property} for ${component}.`];
}

export const forwardCommand: Command = {
  usage: 'forward --mesh FILE --model FILE --stations FILE --out FILE.csv',
  summary:
    "Computes a model's gravity in mGal, its gradients in eötvös or its magnetic anomaly in nT. Unless an operator is named, it sums the analytic prism formulas in double precision.",
  operands: [0, 0],
  flags: [
    flag('--mesh FILE', 'A UBC-GIF tensor mesh'),
    flag('--model FILE', 'A UBC-GIF model of density contrast in g/cm³ or, for tmi, of susceptibility in SI'),
    flag('--stations FILE', 'A table of station positions'),
    flag('--out FILE.csv', 'The file to write, with x, y, z and the computed component'),
    OVERWRITE_FLAG,
    flag(
      `--component ${COMPONENT_NAMES.join('|')}`,
      'The component to compute, with x east, y north and z down. Default: gz',
    ),
    flag(
      '--field F,I,D',
      "The inducing field, for tmi: intensity (nT), inclination and declination (degrees). Default: the stations file's, else the IGRF",
    ),
    flag(
      '--magnetization I,D',
      "The direction of magnetization, for tmi: inclination and declination (degrees). Default: the inducing field's",
    ),
    ...RUN_FLAGS.filter(({ name }) => /^(topography|elevation|clearance|threads|operator|demagnetization)$/.test(name)),
    ...POSITION_FLAGS,
    ...TABLE_FLAGS.filter(({ name }) => name === 'date'),
  ],
  async run(args) {
    const [meshPath, modelPath, stationsPath, out] = ['mesh', 'model', 'stations', 'out'].map((name) =>
      required(args, name),
    );
    const chosen = oneOf(args, 'component', COMPONENT_NAMES);
    const component = chosen ?? 'gz';
    const warnings = propertyWarnings(modelPath, component, chosen !== undefined);
    const settings = readSettings(
      Object.fromEntries(SETTINGS.map((key) => [key, args.flags[key]])),
      (key) => `--${key}`,
    );
    if (settings.magnetization === 'vector')
      throw new InputError('--magnetization: a forward model needs a direction, as an inclination and a declination.');
    if (component !== 'tmi' && (settings.field || settings.magnetization || settings.demagnetization))
      warnings.push(`A magnetic field has no effect on ${component}. For the magnetic anomaly, use --component tmi.`);
    const { mesh } = meshFrom(decodeText(readSource(meshPath)));
    const model = modelFrom(decodeText(readSource(modelPath)));
    const choices = { ...tableChoicesOf(args), ...(component === 'tmi' && { component, field: settings.field }) };
    const site = await readSite(stationsPath, args.flags.topography, choices);
    const [positions, ground] = [site.stations!, site.terrain];
    const terrain = ground && surveyDataOf(ground);
    const write = claimFiles(args, [out]);

    const { x, y, z } = surveyDataOf(positions);
    const stations = {
      x,
      y,
      z: elevationsOf({ name: stationsPath, stations: { x, y, z } }, settings, terrain && surfaceThrough(terrain)),
    };
    const notes: string[] = [];
    const magnetism = component === 'tmi' && magnetismOf({ ...positions, name: stationsPath }, settings, notes);
    const request = {
      mesh: { name: meshPath, ...mesh },
      model: { name: modelPath, values: component === 'tmi' ? withMagneticAir(model.values) : model.values },
      stations,
      component,
      ...magnetism,
      terrain,
      operator: settings.operator,
      demagnetization: settings.demagnetization,
      ...thisMachine(),
    };
    if (isDemagnetized(request))
      notes.push('The rock weakens and turns the field inside itself, and that is solved for (--demagnetization).');
    const field = forwardModel(startPool(settings.threads ?? undefined), request);
    notes.forEach(printStatus);
    warn([...warnings, ...[model, positions, ground].flatMap((read) => read?.inspection.warnings ?? [])]);
    await write({ [out]: writeNumberCsv({ ...stations, [component]: field }) });
    printStatus(
      `Wrote ${component} in ${COMPONENTS[component].unit} at ${field.length.toLocaleString('en')} stations to ${out}.`,
    );
  },
};
