// What appraisals found, in words, for the window, the command line and the report alike.
import type { BodyTest } from '#engine/appraisal/body-test';
import type {
  BodySpread,
  BodyTestFinding,
  EnsembleFinding,
  AppraisalFinding,
  InvestigationFinding,
  PosteriorFinding,
  RecoveryFinding,
  Spread,
} from '#main/contract/appraisal-results';
import type { PlannedHole } from '#main/contract/drill-plan';
import { PROPERTIES, type PropertyName } from '#main/contract/quantities';
import {
  amountIn,
  beyondText,
  contrastText,
  massUnit,
  metresText,
  roughText,
  signedText,
  volumeUnit,
  type Unit,
} from './body-text';
import type { HoleLog } from './hole-log';
import { numberText } from './number-text';

/** A few sentences, figures by their labels, and what the reader must not conclude. */
export interface Account {
  readonly title: string;
  readonly summary: string;
  readonly facts: Readonly<Record<string, string | undefined>>;
  readonly limits: string;
}

export const percentText = (share: number) => `${Math.round(100 * share)}%`;
const roughly = (value: number, digits = 3) => roughText(value, digits);
const placeText = ([east, north, elevation]: readonly number[]) =>
  `${metresText(east)}\u00a0E, ${metresText(north)}\u00a0N, elevation ${metresText(elevation)}\u00a0m`;

/** A dash cannot join negative numbers. */
function joined(low: string, high: string): string {
  return low === high ? low : `${low}${low.startsWith('−') ? ' to ' : '–'}${high}`;
}

export const metresRange = ([low, , high]: Spread) => joined(metresText(low), metresText(high));
export const rangeIn = ([low, , high]: Spread, { size }: Unit) => joined(roughly(low / size), roughly(high / size));

/** The unit of contrast times volume, which is a mass only for density. */
export const amountUnit = (property: PropertyName, largest: number): Unit =>
  property === 'density' ? massUnit(largest) : { ...volumeUnit(largest), name: `SI × ${volumeUnit(largest).name}` };
export const amountTitle = (property: PropertyName) => (property === 'density' ? 'Excess mass' : 'SI × volume');

export function spreadText({ presence, ranges }: BodySpread, property: PropertyName): string {
  if (!ranges) return 'It appears in none of the alternative models.';
  const unit = amountUnit(property, ranges.mass[1]);
  return `It appears in ${presence === 1 ? 'all' : percentText(presence)} of the models, with its top at a depth of ${metresRange(ranges.top)}\u00a0m, its centre at ${metresRange(ranges.centre)}\u00a0m and its base at ${metresRange(ranges.base)}\u00a0m. Including its halo, it amounts to ${rangeIn(ranges.mass, unit)}\u00a0${unit.name}.`;
}

const STABILIZERS = {
  histories: 'history network',
  learned: 'body networks',
  focusing: 'focusing',
  blocky: 'blocky',
  own: 'the run’s method',
};

export const memberText = ({
  stabilizer,
  exponentChange,
  boundFactor,
  chiSquared,
}: EnsembleFinding['models'][number]) =>
  [
    STABILIZERS[stabilizer],
    `weighting exponent\u00a0${exponentChange < 0 ? '−' : '+'}${Math.abs(exponentChange).toFixed(2)}`,
    ...(boundFactor ? [`contrast up to ${boundFactor.toFixed(1)} × the run’s`] : []),
    `χ²\u00a0${numberText(chiSquared, 3)}`,
  ].join(', ');

function ensembleAccount({ models, tried, target }: EnsembleFinding): Account {
  const fit = models.every(({ chiSquared }) => chiSquared <= target)
    ? 'fit the data'
    : 'match the misfit of the run, which itself does not fit the data';
  const left = tried > models.length ? ` Another ${tried - models.length} did not, and are excluded.` : '';
  return {
    title: 'Ensemble of models',
    summary: `${models.length} alternative models ${fit}. Each was inverted with a different noise realization, depth weighting, bounds and stabilizer.${left}`,
    facts: {},
    limits:
      'The ensemble shows a range of models, not a probability. The members share the run’s mesh and regional field, and a few kinds of prior, so the true geology may lie outside this range.',
  };
}

export const chainText = ({ acceptance, effectiveSize, geweke }: NonNullable<PosteriorFinding['chain']>) =>
  `${percentText(acceptance)} of proposals accepted, ${Math.round(effectiveSize)} effective samples, Geweke score ${geweke.toFixed(1)}`;

export const unmixedText = (chain: NonNullable<PosteriorFinding['chain']>) =>
  `The chain has not mixed (${chainText(chain)}), so it gives no percentiles. ${chain.acceptance < 0.2 ? 'Use the exact or the Lanczos sampler.' : 'Draw more samples, or use the exact sampler.'}`;

export const oddNoiseText = ([, noise]: Spread) =>
  noise < 0.5 || noise > 2
    ? `The posterior puts the noise at ${roughly(noise, 2)} times the stated errors, and its uncertainties are scaled to match. Check the errors and the correlation lengths: with few stations or short lengths, noise can be fitted as geology.`
    : '';

function posteriorAccount({
  about,
  cutOff,
  samples,
  chain,
  percentiles,
  unconstrained = 0,
}: PosteriorFinding): Account {
  const title = 'Posterior uncertainty';
  if (!percentiles) return { title, summary: unmixedText(chain!), facts: {}, limits: '' };
  const { unit } = PROPERTIES[about];
  const three = (spread: Spread, { name, size }: Unit) =>
    `${spread.map((value) => roughly(value / size)).join(' / ')}\u00a0${name}`;
  const { volume, tonnage, mass, noise, priorDeviation } = percentiles;
  return {
    title,
    summary: `The estimates are from ${numberText(samples, 12)} ${chain ? `samples of a Gibbs chain (${chainText(chain)})` : 'independent samples'}. Each is given as its 10th, 50th and 90th percentiles.`,
    facts: {
      [`Tonnage ${beyondText(cutOff, unit)}`]: tonnage && three(tonnage, massUnit(tonnage[2])),
      [`Volume ${beyondText(cutOff, unit)}`]: three(volume, volumeUnit(volume[2])),
      [`${amountTitle(about)} of the core`]: three(mass, amountUnit(about, Math.max(-mass[0], mass[2]))),
      'Estimated noise': three(noise, { name: '× the stated errors', size: 1 }),
      'Prior standard deviation': three(priorDeviation, { name: unit, size: 1 }),
    },
    limits: `${unconstrained < 0.2 ? '' : `${percentText(unconstrained)} of the rock beyond the cut-off lies in cells that the data barely constrain, and so reflects the prior. `}These uncertainties assume smoothly varying rock, and ignore the bounds. For a compact body only the total mass is reliable: its contrast and tonnage may be far outside the stated range. ${oddNoiseText(noise) || 'The noise may be underestimated by about 10%.'}`,
  };
}

function investigationAccount({ depth, length, profile }: InvestigationFinding): Account {
  const last = profile.findLast((layer) => layer.depth <= (depth ?? Infinity)) ?? profile[0];
  const at = (layer: (typeof profile)[number]) =>
    `${roughly(layer.resolution, 2)}\u00a0m at a depth of ${metresText(layer.depth)}\u00a0m`;
  return {
    title: 'Depth of investigation',
    summary:
      depth === 0
        ? `Over most of the mesh, the data do not constrain features of about ${metresText(2 * length)}\u00a0m at any depth.`
        : `The data constrain features of about ${metresText(2 * length)}\u00a0m ${depth === null ? 'down to the bottom of the mesh' : `to a depth of about ${roughly(depth, 2)}\u00a0m`}. The horizontal resolution is ${[...new Set([profile[0], last])].map(at).join(', and ')}.`,
    facts: {},
    limits:
      'Where the data support is below 0.5, the data reduce a cell’s standard deviation by less than 10%. A large body there may still be real, but its shape is set by the regularization.',
  };
}

export const VERDICTS: Readonly<Record<BodyTestFinding['verdict'], string>> = {
  required: 'Required',
  'not required': 'Not required',
  undecided: 'Undecided',
};

/** Whether the best model without the body misses its target. If constraints hold the body, that is not the verdict. */
export const failsWithout = ({ verdict, heldCells, chiSquared, target }: BodyTest) =>
  heldCells > 0 ? chiSquared > target : verdict !== 'not required';

export const withoutTitle = (test: BodyTest) =>
  `Model without the body${failsWithout(test) ? ', which fails to fit' : ''}`;

export const testMisfitText = ({ chiSquared, target }: BodyTest) =>
  `χ² ${numberText(chiSquared, 3)} against a target of ${numberText(target, 3)}`;

function bodyTestAccount(test: BodyTestFinding, quotesDepths: boolean): Account {
  const { about, body, cutOff, verdict, heldCells, deepestTop, leastContrast, contrasts } = test;
  const { unit } = PROPERTIES[about];
  const misfit = testMisfitText(test);
  const roughContrast = (contrast: number) => contrastText(Number(contrast.toPrecision(2)), unit);
  const reasons = {
    required: `No model without this body fits the data: the best has ${misfit}.`,
    'not required': `A model without this body fits the data, with ${misfit}.`,
    undecided: `No model without this body was found to fit the data, but one may exist. The best found has ${misfit}.`,
  };
  const sentences = [
    `${VERDICTS[verdict]}.`,
    heldCells > 0 ? `The constraints hold ${heldCells} of its cells beyond the cut-off.` : reasons[verdict],
    deepestTop !== undefined && [
      quotesDepths && `The top is at ${roughText(body.depthToTop)}\u00a0m in this model.`,
      `The data allow ${quotesDepths ? 'it' : 'the top'} no deeper than ${metresText(deepestTop)}\u00a0m (the next depth tested, ${metresText(test.tooDeepTop!)}\u00a0m, does not fit).`,
    ],
    leastContrast !== undefined &&
      `The peak contrast is ${roughContrast(body.peakContrast)} in this model. The data allow it no weaker than ${roughContrast(leastContrast)}.`,
  ];
  return {
    title: `The body at ${placeText(body.anchor)}`,
    summary: sentences.flat().filter(Boolean).join(' '),
    facts: {},
    limits: `The test removes the rock ${beyondText(cutOff, unit)} and inverts again. It allows no increase in contrast beside or above the body, no new contrast of the opposite sign, and only contrasts between ${contrasts.map((limit) => roughly(limit, 2)).join(' and ')}\u00a0${unit}. A body that is not required may still be real.`,
  };
}

/** A pattern counts as recovered at this correlation with the true one. It is a judgement. */
const MIN_CORRELATION = 0.5;

function recoveryAccount({ about, given, block, tiers, ...found }: RecoveryFinding): Account {
  const { unit } = PROPERTIES[about];
  const contrast = contrastText(found.plantedContrast, unit);
  const signal = `Its peak anomaly is ${roughly(found.signalToNoise, 2)} times the noise.`;
  const limits =
    'The test uses the run’s stations, errors, bounds and method, but not its drill holes or other constraints. Real geology is more complex, and will be recovered less well.';
  if (tiers) {
    const lost = tiers.find(({ correlation }) => correlation < MIN_CORRELATION);
    const reach = !lost
      ? 'recovered at every depth'
      : lost.from === 0
        ? 'not recovered at any depth'
        : `recovered to a depth of ${metresText(lost.from)}\u00a0m`;
    return {
      title: `A checkerboard of ${metresText(given[0])}\u00a0m blocks at ${contrast}`,
      summary: `The pattern is ${reach}. ${signal}`,
      facts: Object.fromEntries(
        tiers
          .slice(0, Math.max(3, lost ? tiers.indexOf(lost) + 1 : Infinity))
          .map(({ from, to, correlation }) => [
            `Correlation, ${metresText(from)}–${metresText(to)}\u00a0m deep`,
            roughly(correlation, 2),
          ]),
      ),
      limits,
    };
  }
  const { planted, recovered } = block!;
  const both = (text: (extent: typeof planted) => string) => recovered && `${text(recovered)} (true: ${text(planted)})`;
  return {
    title: `A block ${metresText(given[4])}\u00a0m wide and ${metresText(given[5] ?? given[4])}\u00a0m thick, at ${placeText(given)}`,
    summary: `${recovered ? `The block is recovered, with a correlation of ${roughly(found.correlation, 2)}.` : 'The block is not recovered.'} ${signal}`,
    facts: {
      'Peak contrast': recovered && `${contrastText(found.recoveredContrast, unit)} (true: ${contrast})`,
      Depth: both(({ top, base }) => `${metresText(top)}–${metresText(base)}\u00a0m`),
      [amountTitle(about)]: both(({ mass }) => amountIn(mass, amountUnit(about, mass))),
    },
    limits,
  };
}

/** `quotesDepths` is false for a model whose own depths are not to be read. */
export function accountOf(finding: AppraisalFinding, quotesDepths = true): Account {
  if (finding.kind === 'ensemble') return ensembleAccount(finding);
  if (finding.kind === 'posterior') return posteriorAccount(finding);
  if (finding.kind === 'investigation') return investigationAccount(finding);
  return finding.kind === 'body-test' ? bodyTestAccount(finding, quotesDepths) : recoveryAccount(finding);
}

export const holeText = ({ collar, azimuth, dip, length }: PlannedHole) =>
  `${placeText(collar)}; azimuth ${Math.round(azimuth)}°, dip ${signedText(dip)}°, ${metresText(length)}\u00a0m long`;

/** `beyond` names the rock that is sought. */
export function logText({ models, hits, entry, intercept }: HoleLog, beyond: string): string {
  const where = models === 1 ? 'the model' : hits === models ? `all ${models} models` : `${hits} of ${models} models`;
  if (!entry || !intercept)
    return `It intersects no rock ${beyond} in ${models === 1 ? 'the model' : `any of ${models} models`}.`;
  return `It intersects rock ${beyond} in ${where}, from ${metresRange(entry)}\u00a0m downhole, over ${metresRange(intercept)}\u00a0m.`;
}
