// The run, property and cut-off that `bodies`, `trust` and `drill` work on.
import { InputError } from '#engine/base/input-error';
import { storedRun } from '#main/app/services/results';
import { ProjectFile } from '#main/app/store/project-file';
import { CUT_OFFS } from '#main/contract/interpretation';
import { PROPERTY_NAMES } from '#main/contract/quantities';
import { isSimulated } from '#main/contract/records';
import { validated } from '#main/contract/schema-errors';
import { openRun, requireCells, type PackedRun } from '#main/workflows/export/finished-run';
import { flag, idOf, numbers, oneOf, type Arguments, type Flag } from './flags/arguments';
import { warn } from './output';

export const RUN_ID_FLAG = flag('--run ID', 'The run to use. Default: the last to be finished or appraised');

export const SELECTION_FLAGS: readonly Flag[] = [
  RUN_ID_FLAG,
  flag(`--property ${PROPERTY_NAMES.join('|')}`, 'The property of a joint run to use. Default: density'),
  flag(
    '--cutoff N',
    "The cut-off contrast that outlines bodies, in g/cm³ or SI, and negative for light rock. It is not stored. Default: the run's own",
  ),
];

export function selectedRun(project: ProjectFile, args: Arguments) {
  const packed = storedRun(project, idOf(args, 'run'));
  requireCells(packed);
  const run = openRun(packed, oneOf(args, 'property', PROPERTY_NAMES));
  const given = numbers(args, 'cutoff', 1)?.[0];
  if (given === 0) throw new InputError('--cutoff cannot be zero. Its sign picks the bodies.');
  return { packed, run, cutOff: given };
}

export function rankOf(args: Arguments): number | undefined {
  const rank = idOf(args, 'body');
  if (rank === 0) throw new InputError('--body: bodies are ranked from 1.');
  return rank;
}

/** A flag's cut-offs, of which there can be one of each sign. */
export function cutOffsIn(args: Arguments, flag: string): readonly number[] {
  return validated(CUT_OFFS, numbers(args, flag, args.flags[flag]?.includes(',') ? 2 : 1) ?? [], `--${flag}`);
}

export function warnIfSimulated({ name, inputs }: Pick<PackedRun, 'name' | 'inputs'>): void {
  if (isSimulated(inputs))
    warn([`${name} is of simulated readings, not of a survey. Another run can be chosen (--run).`]);
}
