import { extname } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { storedRun } from '#main/app/services/results';
import { ProjectFile } from '#main/app/store/project-file';
import {
  ALL_EXPORT_ITEMS,
  BASEMENT_ITEMS,
  itemsIn,
  EXTENSIONS,
  OMF_READER_NAMES,
  EXPORT_ITEMS,
  type Extension,
} from '#main/contract/export-formats';
import { listText } from '#main/figures/number-text';
import { OVERWRITE_FLAG } from '../files/destination';
import { claimBesideProject } from '../files/project-originals';
import { flag, idOf, numbers, oneOf, required, type Command } from '../flags/arguments';
import { print, printStatus, warn } from '../output';
import { RUN_ID_FLAG } from '../selected-run';

const SPELLINGS: Readonly<Record<string, Extension>> = { tiff: 'tif', grv: 'obs', mag: 'obs', gg: 'obs' };
const FORMAT_LIST = EXTENSIONS.map((extension) => `.${extension}`).join(' ');

function formatOf(path: string): Extension {
  const given = extname(path).slice(1).toLowerCase();
  const format = EXTENSIONS.find((extension) => extension === given || extension === SPELLINGS[given]);
  if (!format) throw new InputError(`${path}: the extension names the format, and Plumbline exports ${FORMAT_LIST}.`);
  return format;
}

export const exportCommand: Command = {
  usage: 'export PROJECT [--run ID] --out FILE',
  summary: "Writes a run's model, surfaces, slice, data, bodies or rock units, in the format that the extension names.",
  operands: [1, 1],
  flags: [
    RUN_ID_FLAG,
    flag('--out FILE', `The file to write. Its extension names the format: ${FORMAT_LIST}`),
    flag(
      '--what WHAT',
      `What to export: ${EXPORT_ITEMS.join(', ')}. Default: the model, if the format can hold it, else the data. A run for basement has ${BASEMENT_ITEMS.join(', ')}, which come first`,
    ),
    flag(
      '--property NAME',
      'The cell property to export: density, susceptibility, any other that the run has, or all. Default: the first, or in a block model that holds several, all that were inverted for, and any rock units. For the basement and its contours: depth, which is the default, elevation, range, low or high',
    ),
    flag(
      '--survey WHICH',
      'The survey whose data or residuals to export: its name, a component such as gzz, or its number from 1. Default: all that the format can hold',
    ),
    flag(
      '--cutoff X',
      "The cut-off contrast, in g/cm³ or SI. A positive one keeps the cells above it, and a negative one those below. Default: none, or the run's own for surfaces and bodies",
    ),
    flag(
      '--elevation METRES',
      'The elevation of a horizontal slice, for grid formats. Default: through the peak contrast',
    ),
    flag('--interval METRES', 'The interval between contours. Default: a round one that gives about twelve'),
    flag('--absolute', 'Write absolute density: the contrast plus the background density'),
    flag('--no-padding', "Leave out the mesh's padding cells"),
    flag(
      '--omf-reader NAME',
      `The program that will read an .omf file. It is required, since readers differ in the order of the cells: ${OMF_READER_NAMES.join(', ')}`,
    ),
    OVERWRITE_FLAG,
  ],
  async run(args) {
    const out = required(args, 'out');
    const format = formatOf(out);
    const options = {
      format,
      interval: numbers(args, 'interval', 1)?.[0],
      property: args.flags.property,
      survey: args.flags.survey,
      cutOff: numbers(args, 'cutoff', 1)?.[0],
      elevation: numbers(args, 'elevation', 1)?.[0],
      absolute: 'absolute' in args.flags,
      withoutPadding: 'no-padding' in args.flags,
      omfReader: oneOf(args, 'omf-reader', OMF_READER_NAMES),
    };
    if (options.interval !== undefined && options.interval <= 0) throw new InputError('--interval must be above zero.');
    const asked = oneOf(args, 'what', ALL_EXPORT_ITEMS);
    // Models of one run share a mesh file.
    const write = claimBesideProject(args, [out], { allowsIdentical: true });
    const run = ProjectFile.read(args.operands[0], (project) => storedRun(project, idOf(args, 'run')));
    const what = asked ?? itemsIn(format, Boolean(run.result.basement))[0];
    const stem = out.slice(0, -extname(out).length);
    const { files, notes, warnings } = await (
      await import('#main/workflows/export/export-job')
    ).exportRun({ run, options: { ...options, what }, stem });
    const targets = Object.entries(files).map(
      ([extension, bytes]) => [extension === format ? out : `${stem}.${extension}`, bytes] as const,
    );
    await write(Object.fromEntries(targets));
    notes.forEach(printStatus);
    warn(warnings);
    print(`Wrote ${listText(targets.map(([path]) => path))}.`);
  },
};
