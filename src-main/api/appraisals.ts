// An appraisal is a run of its own, which repeats a model and then questions it. Runs of one model share their findings.
import type { RunItem, Settings } from './records';

/** The settings that each ask for an appraisal, and what it is called in a run's name. */
export const APPRAISALS = {
  ensemble: 'ensemble',
  samples: 'posterior',
  investigation: 'depth of investigation',
  testBody: 'body test',
  plant: 'recovery test',
  checkerboard: 'checkerboard test',
} as const;

export type AppraisalKey = keyof typeof APPRAISALS;

export const appraisalsIn = (settings: Partial<Settings>) =>
  (Object.keys(APPRAISALS) as AppraisalKey[]).filter((key) => settings[key]);

type Listed = Pick<RunItem, 'id' | 'settings' | 'summary'>;

/** The finished appraisals that came to the very misfit that a run did, which is the mark of the same model. */
export const appraisalsOf = <T extends Listed>(runs: readonly T[], run?: Listed): T[] =>
  runs.filter(
    ({ settings, summary }) =>
      summary && summary.chiSquared === run?.summary?.chiSquared && appraisalsIn(settings).length > 0,
  );
