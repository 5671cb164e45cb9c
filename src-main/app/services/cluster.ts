import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hasSlurm, requireSlurm } from '#main/app/slurm/commands';
import { clusterChoice, type ClusterChoice } from '#main/contract/cluster';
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
