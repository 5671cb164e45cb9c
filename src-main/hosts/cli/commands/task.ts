import { resolve } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { performTask } from '#main/app/worker/slurm-task/cluster-jobs';
import type { Command } from '../flags/arguments';

export const taskCommand: Command = {
  usage: 'task FOLDER NUMBER',
  summary: 'Runs one task of a job array. Slurm calls it on a node, and it can be run by hand.',
  operands: [2, 2],
  flags: [],
  run({ operands: [folder, number] }) {
    if (!/^[1-9]\d*$/.test(number)) throw new InputError(`"${number}" is not a task's number. They count from 1.`);
    performTask(resolve(folder), Number(number));
  },
};
