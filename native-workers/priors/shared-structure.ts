// Structural coupling of density and susceptibility, weighted by their local correlation. So a dense body need not be
// magnetic, and bodies that only overlap are not forced into one. The constants are judgements: stronger coupling
// sharpens a body that both properties share, and distorts one that they do not.
import { meanDepthOf, type Domain } from '#engine/geometry/domain';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { blurredRock } from './blur';
import { CrossGradient } from './cross-gradient';

/** The weight is the correlation to this power, in a window this many times the bodies' mean depth. */
const [CORRELATION_POWER, WINDOW] = [8, 1.5];
/** The weight is halved where the guide is this fraction of the model, each relative to its own peak. */
const WEAK = 0.2;
/** The cross-gradient's weight, as a fraction of the bodies' depth. */
const LENGTH = 0.1;

export class SharedStructure {
  private readonly crossGradient: CrossGradient;

  constructor(
    private readonly pool: Pool,
    private readonly domain: Domain,
  ) {
    this.crossGradient = new CrossGradient(domain);
  }

  /** In place. A `coupling` of 1 is the automatic one. */
  couple(model: Float32Array, other: Float32Array, coupling: number): void {
    const { domain } = this;
    const [peak, otherPeak] = [peakOf(model), peakOf(other)];
    if (peak === 0 || otherPeak === 0) return;
    const [own, guide] = [model.map((value) => value / peak), other.map((value) => value / otherPeak)];
    const depth = (meanDepthOf(domain, own) + meanDepthOf(domain, guide)) / 2;
    const localProduct = (a: Float32Array, b: Float32Array) =>
      blurredRock(
        this.pool,
        domain,
        a.map((value, cell) => value * b[cell]),
        (WINDOW * depth) / Math.min(...domain.mesh.dx, ...domain.mesh.dy),
      );
    const [owns, guides, products] = [localProduct(own, own), localProduct(guide, guide), localProduct(own, guide)];
    const lengths = new Float32Array(model.length);
    for (let cell = 0; cell < model.length; cell++) {
      if (!(owns[cell] * guides[cell] > 1e-30)) continue;
      const correlation = products[cell] / Math.sqrt(owns[cell] * guides[cell]);
      const weight =
        (coupling * correlation ** CORRELATION_POWER * guides[cell]) / (guides[cell] + WEAK ** 2 * owns[cell]);
      // Proportional models have no cross-gradient. Half a step toward that can move a whole body, as smoothing cannot.
      const inProportion = Math.sign(correlation) * Math.sqrt(owns[cell] / guides[cell]) * guide[cell];
      model[cell] += (Math.min(1, weight) / 2) * peak * (inProportion - own[cell]);
      lengths[cell] = Math.min(1, LENGTH * Math.sqrt(weight)) * depth;
    }
    this.crossGradient.align(model, other, lengths);
  }
}
