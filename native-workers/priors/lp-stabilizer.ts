// ‖W D (m − reference)‖² of Vatankhah and others (2020), equations 3 to 7: any norm, on the model or on its gradient.
import type { Domain } from '#engine/geometry/domain';
import type { Stiffness } from '#engine/numerics/linalg/conjugate-gradients';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { Roughness } from './roughness';

export const LP_STABILIZERS = {
  l1: { label: 'L1', norm: 1, isOnGradient: false },
  'minimum-support': { label: 'Minimum support', norm: 0, isOnGradient: false },
  'total-variation': { label: 'Total variation', norm: 1, isOnGradient: true },
  'minimum-gradient-support': { label: 'Minimum gradient support', norm: 0, isOnGradient: true },
  smoothness: { label: 'Smoothness', norm: 2, isOnGradient: true },
} as const;

export type LpStabilizerName = keyof typeof LP_STABILIZERS;

const PUBLISHED_EPSILON_SQUARED = 1e-9;
/** In place of the paper's ε, a fraction of the peak, so that it suits any units. */
const EPSILON = 1e-3;
const IDENTITY = [0, 1, 2].map((row) => [0, 1, 2].map((column) => Number(row === column)));

export class LpStabilizer implements Stiffness {
  private readonly norm: number;
  private readonly roughness?: Roughness;
  private readonly squaredWeights: Float32Array;

  /** `fixed` is the product of the depth and hard-constraint weights. */
  constructor(
    name: LpStabilizerName,
    domain: Domain,
    private readonly fixed: Float64Array,
    private readonly isAsPublished: boolean,
  ) {
    const { norm, isOnGradient } = LP_STABILIZERS[name];
    this.norm = norm;
    if (isOnGradient) this.roughness = new Roughness(domain, { tensor: IDENTITY, faults: [] });
    this.squaredWeights = this.roughness?.weights ?? new Float32Array(domain.count);
  }

  /** Equations 4 and 6. The first iteration has no departure from the reference, and takes the fixed weights alone. */
  reweigh(departure?: Float32Array): void {
    const { squaredWeights, fixed, roughness, norm } = this;
    if (!departure) return fixed.forEach((weight, cell) => (squaredWeights[cell] = weight ** 2));
    if (roughness) roughness.measure(departure, squaredWeights);
    else departure.forEach((value, cell) => (squaredWeights[cell] = value ** 2));
    const softening = (this.isAsPublished ? 0 : EPSILON ** 2 * peakOf(squaredWeights)) || PUBLISHED_EPSILON_SQUARED;
    for (let cell = 0; cell < fixed.length; cell++)
      squaredWeights[cell] = fixed[cell] ** 2 * (squaredWeights[cell] + softening) ** (norm / 2 - 1);
  }

  apply(x: Float32Array, out: Float32Array): void {
    if (this.roughness) return this.roughness.apply(x, out);
    for (let cell = 0; cell < x.length; cell++) out[cell] = this.squaredWeights[cell] * x[cell];
  }

  diagonal(out: Float32Array): void {
    if (this.roughness) this.roughness.diagonal(out);
    else out.set(this.squaredWeights);
  }
}
