// Petrophysically guided inversion: a prior whose mean is each cell's expected value over the rock units, and whose
// variance is that within the units, and far more near their contacts.
import { variancesOfWeights } from '#engine/forward/depth-weight';
import { relativeVolumes, type Domain } from '#engine/geometry/domain';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { UnitContrasts } from '#engine/problem/unit-table';
import type { Expectation } from './prior';
import { localVariance, UnitMixture, type GuidedModel } from './unit-mixture';

export const UNIT_ITERATIONS = 6;
/** Volume fractions under this fraction of the greatest are the inversion's halo, and are left out of a unit's mass. */
const HALO = 0.15;
const BINS = 256;

/** The volume fraction above which cells, if filled, would hold the unit's present mass. It is at most a half. */
function thresholdOf(fractions: Float32Array, volumes: Float32Array): number {
  const halo = HALO * peakOf(fractions);
  const histogram = new Float64Array(BINS + 1);
  let mass = 0;
  fractions.forEach((fraction, cell) => {
    if (fraction <= halo) return;
    histogram[Math.floor(fraction * BINS)] += volumes[cell];
    mass += fraction * volumes[cell];
  });
  let bin = BINS;
  while (bin > 1 && (mass -= histogram[bin]) > 0) bin--;
  return Math.min(0.5, bin / BINS);
}

/** A body that was recovered too large and too weak for any unit would be erased. This scales it up to keep its mass. */
function amplified({ model, ...units }: GuidedModel, volumes: Float32Array): GuidedModel {
  const gains = [-1, 1].map((sign) => {
    const anomalous = units.means.filter((mean, unit) => sign * mean > 2 * units.deviations[unit]);
    const weakest = sign * Math.min(...anomalous.map(Math.abs));
    const fractions = model.map((value) => Math.max(0, Math.min(1, value / weakest)));
    return 0.5 / thresholdOf(fractions, volumes);
  });
  return { ...units, model: model.map((value) => value * gains[Number(value > 0)]) };
}

export class RockUnitPrior {
  private readonly volumes: Float32Array;
  private readonly neutral: Float32Array;

  /** In a joint run, `companion` is the other property, whose model is read as it stands at each iteration. */
  constructor(
    private readonly domain: Domain,
    private readonly units: UnitContrasts,
    weights: Float64Array,
    private readonly companion?: GuidedModel,
  ) {
    this.volumes = relativeVolumes(domain);
    this.neutral = variancesOfWeights(weights);
  }

  expect(model: Float32Array, { centre, variance }: Expectation): void {
    const { domain, units, companion } = this;
    const { means, deviations } = units;
    const guided = [{ ...units, model }, ...(companion ? [companion] : [])];
    const mixture = new UnitMixture(
      domain,
      guided.map((one) => amplified(one, this.volumes)),
    );
    for (let cell = 0; cell < model.length; cell++) {
      const probabilities = mixture.at(cell);
      centre[cell] = variance[cell] = 0;
      for (let unit = 0; unit < means.length; unit++) {
        centre[cell] += probabilities[unit] * means[unit];
        variance[cell] += probabilities[unit] * deviations[unit] ** 2;
      }
    }
    const nearContacts = localVariance(domain, centre);
    for (let cell = 0; cell < model.length; cell++)
      variance[cell] = (variance[cell] + nearContacts[cell] + (centre[cell] - model[cell]) ** 2) * this.neutral[cell];
  }
}
