// An appraisal is a run of its own, which repeats a model and then questions it. Runs of one model share their findings.
import type { PlannedHole } from './drill-plan';
import type { PropertyName } from './quantities';
import type { DocumentItem, RunItem, Settings } from './records';
import type { Finding, KeptModel, TrustResult } from './trust';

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

export const APPRAISAL_SETTINGS = [...Object.keys(APPRAISALS), 'sampler', 'cutoff', 'appraise'];

/** For the form of the next run, whose model will be another. */
export const withoutAppraisals = (settings: Settings): Settings => ({
  ...settings,
  ...Object.fromEntries(APPRAISAL_SETTINGS.map((key) => [key, null])),
});

export const appraisalsIn = (settings: Partial<Settings>) =>
  (Object.keys(APPRAISALS) as AppraisalKey[]).filter((key) => settings[key]);

type Listed = Pick<RunItem, 'id' | 'settings' | 'summary'>;

/** The finished appraisals that came to the very misfit that a run did, which is the mark of the same model. */
export const appraisalsOf = <T extends Listed>(runs: readonly T[], run?: Listed): T[] =>
  runs.filter(
    ({ settings, summary }) =>
      summary && summary.chiSquared === run?.summary?.chiSquared && appraisalsIn(settings).length > 0,
  );

export const findingsOf = <K extends Finding['kind']>(trust: TrustResult | undefined, kind: K, about: PropertyName) =>
  (trust?.findings ?? []).filter(
    (finding): finding is Extract<Finding, { kind: K }> => finding.kind === kind && finding.about === about,
  );

/** The models that stand for a run's spread: its ensemble, or else its posterior samples. */
export const spreadModelsOf = (trust: TrustResult | undefined, about: PropertyName) =>
  [...findingsOf(trust, 'ensemble', about), ...findingsOf(trust, 'posterior', about)].find(
    ({ models }) => models.length > 0,
  );

export const cutOffIn = ({ scales }: Pick<KeptModel, 'scales'>, cutOff: number) => cutOff * scales[Number(cutOff >= 0)];

/** A project's planned holes, and the document that holds them if there is one yet. */
export function drillPlanOf(documents: readonly DocumentItem[]): { id?: number; holes: readonly PlannedHole[] } {
  const document = documents.find(({ kind }) => kind === 'drilling');
  return { id: document?.id, holes: (document?.data as { holes: PlannedHole[] } | undefined)?.holes ?? [] };
}

export function nextHoleName(holes: readonly Pick<PlannedHole, 'name'>[]): string {
  let number = holes.length + 1;
  while (holes.some(({ name }) => name === `P${number}`)) number++;
  return `P${number}`;
}

/** Degrees below the horizontal, and no limit on length. */
export const USUAL_RIG = { dips: [50, 90] as [number, number], length: null as number | null };
