// The probability of each rock unit in a cell, from a Gaussian mixture (Astic and Oldenburg 2019,
// doi:10.1093/gji/ggz389; for two properties, 2021, doi:10.1093/gji/ggaa378):
//   P(u | m) ∝ πᵤ · Π N(mₚ; μᵤₚ, σᵤₚ² + vₚ),
// over the properties p, for the unit's share π of the volume, its mean μ and its standard deviation σ. v is the
// model's own variance around the cell. Without it, the blurred contact of two units would read as a shell of any unit
// whose values lie between theirs.
import { relativeVolumes, type Domain } from '#engine/geometry/domain';
import type { UnitContrasts } from '#engine/problem/unit-table';
import { blurredRock } from './blur';

/** A model of the rock cells, and the units' values of its property. */
export interface GuidedModel extends UnitContrasts {
  readonly model: Float32Array;
}

/** The steps of expectation–maximization that estimate π, and the most cells that they visit. */
const [SHARE_STEPS, SHARE_SAMPLE] = [4, 20_000];
/** So that a unit which the model lacks can still appear. */
const LEAST_SHARE = 1e-3;

/** The variance of a model over about a cell around each cell. */
export function localVariance(domain: Domain, model: Float32Array): Float64Array {
  const mean = blurredRock(domain, model, 1);
  const squares = model.map((value) => value * value);
  // A blur counts the air and the outside as zero, which would give a unit at the surface a false contact.
  const rock = blurredRock(domain, new Float32Array(model.length).fill(1), 1);
  return blurredRock(domain, squares, 1).map((sum, cell) =>
    Math.max(0, sum / rock[cell] - (mean[cell] / rock[cell]) ** 2),
  );
}

export class UnitMixture {
  private readonly variances: readonly Float64Array[];
  private readonly shares: Float64Array;
  private readonly probabilities: Float64Array;

  constructor(
    domain: Domain,
    private readonly properties: readonly GuidedModel[],
  ) {
    const units = properties[0].means.length;
    this.variances = properties.map(({ model }) => localVariance(domain, model));
    this.shares = new Float64Array(units).fill(1 / units);
    this.probabilities = new Float64Array(units);
    const volumes = relativeVolumes(domain);
    // An odd stride, to pass through every layer.
    const stride = Math.floor(domain.count / SHARE_SAMPLE) | 1;
    for (let step = 0; step < SHARE_STEPS; step++) {
      const sums = new Float64Array(units);
      for (let cell = 0; cell < domain.count; cell += stride)
        this.at(cell).forEach((probability, unit) => (sums[unit] += probability * volumes[cell]));
      const total = sums.reduce((sum, volume) => sum + volume);
      sums.forEach((volume, unit) => (this.shares[unit] = LEAST_SHARE + volume / total));
    }
  }

  /** By row of the table. The array is reused. */
  at(cell: number): Float64Array {
    const { properties, variances, shares, probabilities } = this;
    let [greatest, total] = [-Infinity, 0];
    for (let unit = 0; unit < shares.length; unit++) {
      let [distance, volume] = [0, 1];
      for (let p = 0; p < properties.length; p++) {
        const { model, means, deviations } = properties[p];
        const variance = deviations[unit] ** 2 + variances[p][cell];
        distance += (model[cell] - means[unit]) ** 2 / variance;
        volume *= variance;
      }
      probabilities[unit] = Math.log(shares[unit] / Math.sqrt(volume)) - distance / 2;
      greatest = Math.max(greatest, probabilities[unit]);
    }
    for (let unit = 0; unit < shares.length; unit++)
      total += probabilities[unit] = Math.exp(probabilities[unit] - greatest);
    for (let unit = 0; unit < shares.length; unit++) probabilities[unit] /= total;
    return probabilities;
  }
}
