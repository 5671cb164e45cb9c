// Draws one property's model toward the shapes of the other's. It does so as far as the two already agree nearby, so a
// dense body need not be magnetic, and bodies that only overlap are not forced into one.
import { meanDepthOf } from '#engine/geometry/cell-measures';
import type { Domain } from '#engine/geometry/domain';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { blurredRock } from './blur';
import { CrossGradient } from './cross-gradient';

/** Agreement is the models' correlation, to this power, within this many times the bodies' depth. */
const [STRICTNESS, WINDOW] = [8, 1.5];
/** A model under this share of the other's strength, each against its own peak, has no shape to lend. */
const WEAK = 0.2;
/** The cross-gradient's weight, as a share of the bodies' depth. */
const LENGTH = 0.1;

export class SharedStructure {
  private readonly crossGradient: CrossGradient;

  constructor(private readonly domain: Domain) {
    this.crossGradient = new CrossGradient(domain);
  }

  /** In place. A `coupling` of 1 is the automatic one. */
  draw(model: Float32Array, other: Float32Array, coupling: number): void {
    const { domain } = this;
    const [peak, otherPeak] = [peakOf(model), peakOf(other)];
    if (peak === 0 || otherPeak === 0) return;
    const [own, guide] = [model.map((value) => value / peak), other.map((value) => value / otherPeak)];
    const depth = (meanDepthOf(domain, own) + meanDepthOf(domain, guide)) / 2;
    const nearby = (a: Float32Array, b: Float32Array) =>
      blurredRock(
        domain,
        a.map((value, cell) => value * b[cell]),
        (WINDOW * depth) / Math.min(...domain.mesh.dx, ...domain.mesh.dy),
      );
    const [owns, guides, products] = [nearby(own, own), nearby(guide, guide), nearby(own, guide)];
    const lengths = new Float32Array(model.length);
    for (let cell = 0; cell < model.length; cell++) {
      if (!(owns[cell] * guides[cell] > 1e-30)) continue;
      const correlation = products[cell] / Math.sqrt(owns[cell] * guides[cell]);
      const pull = (coupling * correlation ** STRICTNESS * guides[cell]) / (guides[cell] + WEAK ** 2 * owns[cell]);
      // Models in proportion have no cross-gradient. Going halfway there moves whole bodies, which smoothing cannot.
      const inProportion = Math.sign(correlation) * Math.sqrt(owns[cell] / guides[cell]) * guide[cell];
      model[cell] += (Math.min(1, pull) / 2) * peak * (inProportion - own[cell]);
      lengths[cell] = Math.min(1, LENGTH * Math.sqrt(pull)) * depth;
    }
    this.crossGradient.align(model, other, lengths);
  }
}
