// What `profile` is to model, as its file and its flags give it.
import { dirname, resolve } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { corridor, profileLine, REGIONAL_CHOICES } from '#main/contract/profile';
import { validated } from '#main/contract/schema-errors';
import { modelIn, modelKeys } from '#main/workflows/profile/model-file';
import { DATA_KEYS, dataSettingsIn } from '#main/workflows/profile/settings';
import { flag, inSection, numbers, oneOf, type Arguments, type Flag } from './arguments';
import { flagName, RUN_FLAGS, runSpecOf, withRepeatedFlags, withRepeats } from './run-flags';

const OWN_FLAGS: readonly Flag[] = inSection('The line', [
  flag('--line X,Y,X,Y', "The line's two ends. Default: the file's, else the first station and the last"),
  flag('--corridor M', 'Use only the stations within this many metres of the line, and between its ends. Default: all'),
  flag(
    `--regional ${REGIONAL_CHOICES.join('|')}`,
    'What --fit solves for in each survey besides the bodies. Default: chosen from the readings',
  ),
  flag('--wells FILE', 'Wells to draw on the section, as for plumbline basement. They do not constrain the fit'),
]);

const isShared = ({ name, section }: Flag) =>
  section === 'Reading the files' ||
  section === 'Preparation' ||
  name.startsWith('topography') ||
  DATA_KEYS.some((key) => flagName(key) === name);

/** They describe a model's file, and so do not apply to a profile in a project. */
export const MODEL_FLAGS: readonly Flag[] = [
  ...OWN_FLAGS,
  ...withRepeats(RUN_FLAGS.filter(isShared)).map((one) =>
    one.section === 'The mesh'
      ? { ...one, section: 'The data', help: one.help.replace(/Cells whose.*/, 'It cuts the bodies') }
      : one,
  ),
];

export async function profileSpecOf(args: Arguments) {
  const [path] = args.operands;
  const isForRun = ([name]: [string, unknown]) =>
    MODEL_FLAGS.some((one) => one.name === name && !OWN_FLAGS.includes(one));
  const shared = { ...args, operands: [], flags: Object.fromEntries(Object.entries(args.flags).filter(isForRun)) };
  const { files, settings, sweep, placeOf } = await withRepeatedFlags(await runSpecOf(shared, path), shared);
  const { mesh, known, constraints, basement, profile } = files;
  const foreign = Object.entries({ mesh, known, constraints, basement, profile, sweep }).find(([, given]) => given);
  const unknown = Object.keys(settings).find(
    (key) => !(key in modelKeys.shape) && !DATA_KEYS.some((one) => one === key),
  );
  if (foreign ?? unknown)
    throw new InputError(`${path}: a profile has no key "${foreign?.[0] ?? unknown}". Check its spelling.`);
  if (files.surveys.length === 0) throw new InputError(`${path} has no "surveys". List one file of readings or more.`);

  const { ground, wells, ...model } = modelIn(settings, path);
  if (ground && files.topography && !args.flags.topography)
    throw new InputError(`${path} has both "ground" and "topography". Give one.`);
  const beside = (file: unknown) => (typeof file === 'string' ? resolve(dirname(path), file) : undefined);
  const [ends, width] = [numbers(args, 'line', 4), numbers(args, 'corridor', 1)];
  return {
    ...model,
    line: ends ? validated(profileLine, [ends.slice(0, 2), ends.slice(2)], '--line') : model.line,
    corridor: width ? validated(corridor, width[0], '--corridor') : model.corridor,
    regional: oneOf(args, 'regional', REGIONAL_CHOICES) ?? model.regional,
    ground: Array.isArray(ground) && !files.topography ? ground.toSorted((a, b) => a[0] - b[0]) : undefined,
    wells: args.flags.wells ? resolve(args.flags.wells) : beside(wells),
    files: { ...files, topography: files.topography ?? beside(ground) },
    settings: dataSettingsIn(settings, placeOf),
  };
}
