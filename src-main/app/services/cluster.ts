// The choice of Slurm, and retrying and cancelling its tasks.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hasSlurm, requireSlurm } from '#main/app/slurm/commands';
import { refreshTasks } from '#main/app/slurm/polling';
import type { RunHead } from '#main/app/store/runs';
import { clusterChoice, type ClusterChoice, type SlurmOptions } from '#main/contract/cluster';
import type { Handlers } from '#main/contract/contract';
import { withFileErrors } from '#main/runtime/errors';
import { findRun } from './items';
import { resumeRuns } from './runs';
import type { Session } from './session';

function rememberedChoice(file: string): ClusterChoice {
  try {
    return clusterChoice.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    return { usesSlurm: false, options: {} };
  }
}

/** Marks the runs' failed tasks, or only `task`, to be submitted again. Returns the ids of the runs that had any. */
export async function markFailedTasks(
  { project, queue }: Session,
  runs: readonly RunHead[],
  task: number | undefined,
  options: SlurmOptions,
): Promise<number[]> {
  const failed = (await withCurrentTasks(runs)).filter(({ status, cluster }) =>
    task === undefined
      ? status === 'failed' || cluster.tasks.some(({ state }) => state === 'failed')
      : cluster.tasks.some(({ number, state }) => number === task && state === 'failed'),
  );
  for (const { id, cluster } of failed) {
    project.write(() => project.runs.setCluster(id, cluster));
    queue.slurm.markForRetry(id, task, { ...cluster.options, ...options });
  }
  return failed.map(({ id }) => id);
}

export function clusterHandlers(session: Session) {
  const file = join(session.host.folders!.settings, 'slurm.json');
  let choice: ClusterChoice;
  const adopt = ({ usesSlurm, options }: ClusterChoice) => {
    // A home folder may be shared with a machine that has no Slurm.
    choice = { usesSlurm: usesSlurm && hasSlurm(), options };
    session.submission = choice.usesSlurm ? { options } : undefined;
  };
  adopt(rememberedChoice(file));

  return {
    'cluster.choice': () => ({ ...choice, hasSlurm: hasSlurm() }),

    'cluster.choose'(chosen) {
      if (chosen.usesSlurm) requireSlurm();
      adopt(chosen);
      withFileErrors(file, () => {
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(file, JSON.stringify(chosen));
      });
    },

    'cluster.retry'({ id, task }) {
      session.queue.slurm.markForRetry(findRun(session.project, id).id, task, session.submission?.options);
      void resumeRuns(session, [id]);
    },

    'cluster.cancel'({ id }) {
      if (findRun(session.project, id).cluster) session.queue.drop(id, 'cancelled');
    },
  } satisfies Partial<Handlers>;
}

/** The runs that have tasks, with each task's status refreshed from Slurm. */
export async function withCurrentTasks(runs: readonly RunHead[]) {
  const sent = runs.filter(({ cluster }) => cluster?.resources);
  const records = sent.length > 0 ? await refreshTasks(sent.map(({ cluster }) => cluster!)) : [];
  return sent.map(({ id, name, status }, i) => ({ id, name, status, cluster: records[i] }));
}
