// What `basement` is to run, as its flags and any settings file give it.
import { dirname } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { flagOf } from '#engine/base/typed-values';
import { WELL_COLUMNS, type ControlChoices } from '#main/contract/basement';
import { LENGTH_UNITS } from '#main/contract/imports';
import { validated, validatedJson } from '#main/contract/schema-errors';
import { parseNumber } from '#main/formats/text/numbers';
import { controlFiles, withControlPathsFrom, type ControlFiles } from '#main/workflows/basement/run-file';
import { BASEMENT_FIELDS, readBasementSettings, SHARED_KEYS } from '#main/workflows/basement/settings';
import { flag, inSection, oneOf, type Arguments, type Flag } from './arguments';
import { flagName, RUN_FLAGS, runSpecOf, settingFlag, withRepeatedFlags, withRepeats } from './run-flags';

const SHAPES = 'CSV, shapefile, GeoJSON, KML or DXF';

const CONTROL_FLAGS: readonly Flag[] = [
  ...[
    flag(
      '--wells FILE',
      'A table of x, y, and the elevation or depth of the basement. In a column reached, no means that the basement is at least that deep',
    ),
    flag('--outcrop FILE', `Polygons or points where the basement is at the top: ${SHAPES}`),
    flag('--faults FILE', `Fault traces, across which the floor may step: ${SHAPES}`),
    flag(
      '--layer FILE=CONTRAST',
      'A known layer above the fill, such as water or ice: the elevations of its base, and its contrast with the basement. Repeat it for each, from the top down',
    ),
  ].map((one) => ({ ...one, repeats: true })),
  flag('--contrast-table FILE', 'A table of depth and contrast. Each row holds from its depth down to the next row’s'),
  flag('--wells-crs SYSTEM', "The wells' coordinate system. Default: the one that the file states, else the survey's"),
  flag('--wells-unit UNIT', `The unit of the wells' depths and elevations: ${LENGTH_UNITS.join(', ')}`),
  flag(
    '--wells-columns ROLE=COLUMN,...',
    `The columns of the wells, by name or number, or none: ${WELL_COLUMNS.join(', ')}`,
  ),
];

const OWN_FLAGS = [
  ...inSection('Wells, outcrop, faults and layers', CONTROL_FLAGS),
  ...inSection('The fill and its floor', BASEMENT_FIELDS.map(settingFlag)),
];

const isShared = ({ name, section }: Flag) =>
  section === 'Reading the files' ||
  section === 'Preparation' ||
  SHARED_KEYS.some((key) => flagName(key) === name) ||
  /^(topography|collars|deviations$|intervals$|dip$|declination$)/.test(name);

export const BASEMENT_FLAGS: readonly Flag[] = [
  ...OWN_FLAGS,
  ...withRepeats(RUN_FLAGS.filter(isShared)).map((one) => {
    if (one.section === 'The mesh')
      return { ...one, section: 'The data', help: one.help.replace(/Cells whose.*/, 'It is the top of the fill') };
    return one.section === 'Constraints'
      ? { ...one, section: 'Drill holes', help: one.help.replace(/\. The cells.*/, '') }
      : one;
  }),
];

function wellChoices(args: Arguments): ControlChoices {
  const columns = args.flags['wells-columns']?.split(',').map((pair) => {
    const [role, column] = pair.split(/=(.*)/).map((text) => text.trim());
    if (!column || !WELL_COLUMNS.some((known) => known === role))
      throw new InputError(`--wells-columns: "${pair}" is not ROLE=COLUMN, with one of ${WELL_COLUMNS.join(', ')}.`);
    return [role, column === 'none' ? null : column] as const;
  });
  const given = {
    crs: args.flags['wells-crs'],
    heightUnit: oneOf(args, 'wells-unit', LENGTH_UNITS),
    columns: columns && Object.fromEntries(columns),
  };
  return Object.fromEntries(Object.entries(given).filter(([, choice]) => choice !== undefined));
}

function layerOf(given: string) {
  const [, file, contrast = ''] = /^(.+)=([^=]*)$/.exec(given) ?? [];
  if (Number.isNaN(parseNumber(contrast)))
    throw new InputError(`--layer: "${given}" is not a file and its contrast, as in seabed.csv=-1.64.`);
  return { file, contrast: parseNumber(contrast) };
}

function controlWithFlags(args: Arguments, saved: ControlFiles): ControlFiles {
  const { flags, repeated = {} } = args;
  const each = (name: string) => repeated[name] ?? (flags[name] === undefined ? undefined : [flags[name]]);
  const given = {
    wells: each('wells') ?? saved.wells,
    outcrop: each('outcrop') ?? saved.outcrop,
    faults: each('faults') ?? saved.faults,
    layers: each('layer')?.map(layerOf) ?? saved.layers,
    contrastTable: each('contrast-table') ?? ('contrast' in flags ? [] : saved.contrastTable),
  };
  const [files, read] = [validated(controlFiles, given), wellChoices(args)];
  if (Object.keys(read).length === 0) return files;
  if (files.wells.length === 0) throw new InputError('The flags for reading wells need a file of them (--wells).');
  return { ...files, wells: files.wells.map((one) => ({ ...one, read: { ...one.read, ...read } })) };
}

export async function basementSpecOf(args: Arguments) {
  const { flags, repeated = {} } = args;
  const withoutOwn = <T>(all: Readonly<Record<string, T>>) =>
    Object.fromEntries(Object.entries(all).filter(([name]) => !OWN_FLAGS.some((own) => own.name === name)));
  const shared = { ...args, flags: withoutOwn(flags), repeated: withoutOwn(repeated) };
  const spec = await withRepeatedFlags(await runSpecOf(shared, flags.settings), shared);
  const { mesh, known, constraints, basement, profile } = spec.files;
  if (mesh ?? known ?? constraints ?? basement ?? profile ?? spec.sweep)
    throw new InputError(`${flags.settings} has a mesh, constraints or a sweep, which are for plumbline invert.`);

  const savedFiles = validatedJson(controlFiles, spec.settings, flags.settings ?? '');
  const control = controlWithFlags(args, withControlPathsFrom(dirname(flags.settings ?? '.'), savedFiles));
  const saved = Object.entries(spec.settings).filter(
    ([key]) => !(key in controlFiles.shape) && !(key === 'contrast' && 'contrast-table' in flags),
  );
  const given = BASEMENT_FIELDS.flatMap(({ key }) =>
    flagName(key) in flags ? [[key, flags[flagName(key)]] as const] : [],
  );
  const placeOf = (key: string) => (flagName(key) in flags ? flagOf(key) : spec.placeOf(key));
  return {
    files: spec.files,
    control,
    settings: readBasementSettings(Object.fromEntries([...saved, ...given]), placeOf),
  };
}
