import { slurmOptions, type SlurmOptions } from '#main/contract/cluster';
import { validated } from '#main/contract/schema-errors';
import { flag, type Arguments, type Flag } from './arguments';

const FLAG_NAMES = { partition: 'partition', account: 'account', minutes: 'minutes', mebibytes: 'memory' } as const;

export const SLURM_FLAGS: readonly Flag[] = [
  flag('--partition NAME', "The Slurm partition to submit to. Default: the cluster's"),
  flag('--account NAME', 'The Slurm account to charge. Default: yours'),
  flag('--minutes N', "Each task's time limit, in minutes. Default: from the run's estimated time"),
  flag('--memory MIB', "Each task's memory, in MiB or as in 4G. Default: from the run's estimated memory"),
  flag('--detach', 'Return once the tasks are submitted to Slurm. plumbline resume collects them'),
];

function mebibytesOf(text: string): number {
  const [, amount, unit] = /^(\d+\.?\d*) ?(?:([MG])(?:i?B)?)?$/i.exec(text) ?? [];
  return Math.ceil(Number(amount) * (unit?.toUpperCase() === 'G' ? 1024 : 1));
}

/** Only those that were given. */
export function slurmOptionsOf({ flags: { partition, account, minutes, memory } }: Arguments): SlurmOptions {
  const given = { partition, account, minutes: minutes && Number(minutes), mebibytes: memory && mebibytesOf(memory) };
  const options = (Object.keys(given) as (keyof SlurmOptions)[])
    .filter((key) => given[key] !== undefined)
    .map((key) => validated(slurmOptions, { [key]: given[key] }, `--${FLAG_NAMES[key]}`));
  return Object.assign({}, ...options) as SlurmOptions;
}
