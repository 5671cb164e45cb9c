// An appraisal repeats a run's inversion, then estimates the model's uncertainty or resolution. Its findings belong
// to that run.
import type { PlannedHole } from './drill-plan';
import type { PropertyName } from './quantities';
import type { Settings } from './records';
import type { AppraisalFinding, StoredRealization, AppraisalResult } from './appraisal-results';

/** The settings that each ask for an appraisal, and what it is called. */
export const APPRAISALS = {
  ensemble: 'ensemble',
  samples: 'posterior',
  investigation: 'depth of investigation',
  testBody: 'body test',
  plant: 'recovery test',
  checkerboard: 'checkerboard test',
} as const;

export type AppraisalKey = keyof typeof APPRAISALS;

export const APPRAISAL_SETTINGS = [...Object.keys(APPRAISALS), 'sampler', 'cutoff', 'appraise'];

/** For the form of the next run, whose model will be another. */
export const withoutAppraisals = (settings: Settings): Settings => ({
  ...settings,
  ...Object.fromEntries(APPRAISAL_SETTINGS.map((key) => [key, null])),
});

export const appraisalsIn = (settings: Partial<Settings>) =>
  (Object.keys(APPRAISALS) as AppraisalKey[]).filter((key) => settings[key]);

export const findingsOf = <K extends AppraisalFinding['kind']>(
  trust: AppraisalResult | undefined,
  kind: K,
  about: PropertyName,
) =>
  (trust?.findings ?? []).filter(
    (finding): finding is Extract<AppraisalFinding, { kind: K }> => finding.kind === kind && finding.about === about,
  );

/** The realizations that sample a run's uncertainty: its ensemble, or else its posterior samples. */
export const realizationsOf = (trust: AppraisalResult | undefined, about: PropertyName) =>
  [...findingsOf(trust, 'ensemble', about), ...findingsOf(trust, 'posterior', about)].find(
    ({ models }) => models.length > 0,
  );

/** A cut-off of the run's model, scaled to one realization's contrasts. */
export const scaledCutOff = ({ scales }: Pick<StoredRealization, 'scales'>, cutOff: number) =>
  cutOff * scales[Number(cutOff >= 0)];

export function nextHoleName(holes: readonly Pick<PlannedHole, 'name'>[]): string {
  let number = holes.length + 1;
  while (holes.some(({ name }) => name === `P${number}`)) number++;
  return `P${number}`;
}

/** A surface rig's range of dip, in degrees below the horizontal, and no limit on length. */
export const DEFAULT_RIG = { dips: [50, 90] as [number, number], length: null as number | null };

export const SUMMARIZED_BODIES = 10;
