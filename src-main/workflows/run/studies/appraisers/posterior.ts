import { EXACT_ROWS, samplePosterior, type Posterior } from '#engine/appraisal/posterior/posterior';
import { InputError } from '#engine/base/input-error';
import { PROPERTIES } from '#main/contract/quantities';
import type { PosteriorFinding } from '#main/contract/trust';
import { oddNoiseText, unmixedText } from '#main/figures/trust-text';
import { requireReadings, type Appraiser } from './appraiser';

/** The steps of a plain geostatistical run. */
const USUAL_STEPS = 60;

export const posterior: Appraiser<Posterior> = {
  stage: 'Sampling the posterior',

  cost(part, { samples, sampler }) {
    requireReadings(part, 'a posterior');
    const rows = part.problem.observed.length;
    if (sampler === 'exact' && rows > EXACT_ROWS.most)
      throw new InputError(
        `The exact sampler takes at most ${EXACT_ROWS.most.toLocaleString('en')} readings, and the run has ${rows.toLocaleString('en')}. Use the lanczos sampler, or thin the survey.`,
      );
    const isExact = sampler === 'exact' || (!sampler && rows <= EXACT_ROWS.usual);
    return isExact || sampler === 'low-rank' ? (rows + 4 * samples!) / USUAL_STEPS : 2 * samples!;
  },

  task: (subject, _index, advance) => samplePosterior(subject, advance),

  finding({ part, cutOff }, [{ findings, ...rest }], shelf): PosteriorFinding {
    const about = part.problem.property;
    const common = { kind: 'posterior', about, cutOff, ...rest } as const;
    if (!findings) {
      shelf.warn(unmixedText(rest.chain!));
      return { ...common, maps: {}, models: [] };
    }
    const oddNoise = oddNoiseText(findings.percentiles.noise);
    if (oddNoise) shelf.warn(oddNoise);
    const { unit } = PROPERTIES[about];
    const { mean, deviation, ratio, probability } = findings.maps;
    return {
      ...common,
      percentiles: findings.percentiles,
      unconstrained: findings.unconstrained,
      maps: {
        mean: shelf.addMap('posterior-mean', { title: 'Posterior mean', unit, values: mean }),
        deviation: shelf.addMap('deviation', { title: 'Posterior standard deviation', unit, values: deviation }),
        ratio: shelf.addMap('deviation-ratio', { title: 'Posterior ÷ prior deviation', unit: '', values: ratio }),
        probability: shelf.addMap('probability', {
          title: `Probability of ${cutOff < 0 ? 'under' : 'over'} ${cutOff} ${unit}`,
          unit: '',
          values: probability,
        }),
      },
      models: findings.models.map((model, i) => ({ ...shelf.addModel(`sample-${i + 1}`, model), scales: [1, 1] })),
    };
  },
};
