// Petrophysically guided inversion: a prior whose mean is each cell's expected value over the rock units, and whose
// variance is that within the units, and far more near their contacts.
import { variancesOfWeights } from '#engine/forward/depth-weight';
import type { Domain } from '#engine/geometry/domain';
import type { Pool } from '#engine/numerics/simd/pool';
import type { UnitContrasts } from '#engine/problem/unit-table';
import { blurByDepth } from './blur';
import type { Expectation } from './prior';
import { localVariance, UnitMixture, type GuidedModel } from './unit-mixture';

export const UNIT_ITERATIONS = 4;
/** Contacts do not follow the mesh, so they are blurred over this share of their depth. */
const CONTACT_BLUR = 0.05;

export class RockUnitPrior {
  /** The model before it was first drawn toward the units. */
  readonly arrays: Record<'undrawn', Float32Array>;
  private readonly neutral: Float32Array;

  /**
   * `retained` is the share of the undrawn model that stays in the mean. In a joint run, `companion` is the other
   * property, whose model is read as it stands at each step.
   */
  constructor(
    private readonly pool: Pool,
    private readonly domain: Domain,
    private readonly units: UnitContrasts,
    weights: Float64Array,
    private readonly options: {
      readonly retained: number;
      readonly logged: ReadonlyMap<number, number>;
      readonly companion?: GuidedModel;
    },
  ) {
    this.arrays = { undrawn: new Float32Array(domain.count) };
    this.neutral = variancesOfWeights(weights);
  }

  /** Steps count from 0. */
  expect(step: number, model: Float32Array, { centre, variance }: Expectation): void {
    const { pool, domain, units } = this;
    const [{ means, deviations }, { retained, logged, companion }, { undrawn }] = [units, this.options, this.arrays];
    if (step === 0) undrawn.set(model);
    const guided = [{ ...units, model }, ...(companion ? [companion] : [])];
    const mixture = new UnitMixture(pool, domain, guided, logged);
    for (let cell = 0; cell < model.length; cell++) {
      const probabilities = mixture.at(cell);
      centre[cell] = variance[cell] = 0;
      for (let unit = 0; unit < means.length; unit++) {
        centre[cell] += probabilities[unit] * means[unit];
        variance[cell] += probabilities[unit] * deviations[unit] ** 2;
      }
    }
    const drawn = blurByDepth(pool, domain, CONTACT_BLUR, undrawn)(centre);
    for (let cell = 0; cell < model.length; cell++)
      centre[cell] = drawn[cell] + retained * (undrawn[cell] - drawn[cell]);
    const nearContacts = localVariance(pool, domain, centre);
    for (let cell = 0; cell < model.length; cell++)
      variance[cell] = (variance[cell] + nearContacts[cell] + (centre[cell] - model[cell]) ** 2) * this.neutral[cell];
  }
}
