import { z } from 'zod';
import { action, id, nothing, query } from './call';

const slurmName = (what: string) =>
  z.string().regex(/^\w[\w.,+@-]{0,199}$/, `${what}’s name can have only letters, digits and _ . , + @ -`);

/** What is left out is Slurm's default, or comes from the run's estimate. */
export const slurmOptions = z.object({
  partition: slurmName('A partition').optional(),
  account: slurmName('An account').optional(),
  minutes: z
    .int('The time limit is a whole number of minutes.')
    .min(1, 'The time limit is at least 1 minute.')
    .max(525_600, 'The time limit is at most a year.')
    .optional(),
  mebibytes: z
    .int('The memory is a whole number of MiB.')
    .min(100, 'The memory is in MiB, and at least 100.')
    .max(2 ** 24, 'The memory is in MiB, and at most 16,777,216.')
    .optional(),
});

export type SlurmOptions = z.infer<typeof slurmOptions>;

/** Where the window's queue sends runs. It is the user's choice on this machine, and no part of a project. */
export const clusterChoice = z.object({ usesSlurm: z.boolean(), options: slurmOptions });

export type ClusterChoice = z.infer<typeof clusterChoice>;

/** What each task asks of Slurm. */
export interface Resources {
  readonly minutes: number;
  readonly mebibytes: number;
  readonly cores: number;
}

export interface ClusterTask {
  /** Its index in the job array, from 1. */
  readonly number: number;
  readonly state: 'unsent' | 'waiting' | 'running' | 'done' | 'failed';
  /** Slurm's name for it, such as 1234_5. */
  readonly job?: string;
  /** Why it waits, or why it failed. */
  readonly reason?: string;
  /** The limit that it exceeded. */
  readonly lacked?: 'minutes' | 'mebibytes';
}

/** A run that is on Slurm, until it is collected or cancelled. */
export interface ClusterRecord {
  readonly options: SlurmOptions;
  /** Holds its tasks' files. The runs of a sweep share one. */
  readonly folder: string;
  /** From the run's estimate, once it is prepared. `options` override them. */
  readonly resources?: Resources;
  /** As of the last poll. There are none until the run is prepared. */
  readonly tasks: readonly ClusterTask[];
  /** The error of the last poll, if it failed. */
  readonly trouble?: string;
}

export function resourcesOf({ resources, options }: ClusterRecord): Resources | undefined {
  const { minutes = resources?.minutes, mebibytes = resources?.mebibytes } = options;
  return resources && { cores: resources.cores, minutes: minutes!, mebibytes: mebibytes! };
}

export const isUnfinished = ({ state }: ClusterTask) => state !== 'done' && state !== 'failed';

/** Such as "3 done, 2 running, 1 failed". */
export function tallyOf(tasks: readonly ClusterTask[]): string {
  const counts = (['done', 'running', 'waiting', 'failed'] as const).map(
    (word) => [tasks.filter(({ state }) => (state === 'unsent' ? 'waiting' : state) === word).length, word] as const,
  );
  return counts.flatMap(([count, word]) => (count > 0 ? [`${count} ${word}`] : [])).join(', ');
}

export const CLUSTER_CALLS = {
  'cluster.choice': query(nothing).gives<ClusterChoice & { readonly hasSlurm: boolean }>(),
  'cluster.choose': query(clusterChoice),
  /** The run's failed tasks, or one of them. */
  'cluster.retry': action(z.object({ id, task: id.optional() })),
  /** Unlike `run.cancel`, it also gives up a run that has failed, and removes its files. */
  'cluster.cancel': action(z.object({ id })),
};
