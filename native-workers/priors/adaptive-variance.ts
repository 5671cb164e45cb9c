import { cellDepths, relativeVolumes } from '#engine/geometry/cell-measures';
import type { Domain } from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { blur, blurInPlan } from './blur';

/** Cells above this share of the peak count alike, so a body gains a flat interior instead of a spike. */
const PLATEAU = 0.3;
/** The blur that joins cells into one body, as a share of the bodies' mean depth: resolution falls with depth. */
const BLUR_PER_DEPTH = 0.2;
/** Where cells are much wider than thick, the least blur in plan, as a share of that excess. Less makes a chain of pillars. */
const BLUR_PER_WIDTH = 0.7;
/**
 * A wide, flat body's field does not fade with depth, so the weighting would sink it and make it thin and dense. Its
 * shallow cells get the variance that is usual in it, times its breadth to this power, which leaves other bodies alone.
 */
const BREADTH_POWER = 4;
/** Leaves every cell free to answer data that the bodies found so far cannot. */
const FLOOR = 1e-4;

/** Prior variances that gather the model where it already is. Only their ratios matter. */
export class AdaptiveVariance {
  private readonly depths: Float32Array;
  private readonly volumes: Float32Array;
  private readonly presence: Float32Array;

  /** `neutral` are the variances that favour no depth and no size of cell. */
  constructor(
    private readonly domain: Domain,
    private readonly neutral: Float32Array,
  ) {
    this.depths = cellDepths(domain);
    this.volumes = relativeVolumes(domain);
    this.presence = new Float32Array(cellCount(domain.mesh));
  }

  following(model: Float32Array, out: Float32Array): void {
    const { domain, presence, depths, volumes, neutral } = this;
    const { topLayers, columnStarts, mesh } = domain;
    const toShare = 1 / (PLATEAU * peakOf(model) || 1);
    let weight = 0;
    let weightedDepth = 0;
    let weightedVariance = 0;
    presence.fill(0);
    for (let column = 0; column < topLayers.length; column++) {
      const end = columnStarts[column + 1];
      for (let cell = columnStarts[column], shift = (column + 1) * mesh.dz.length - end; cell < end; cell++) {
        const share = Math.min(1, Math.abs(model[cell]) * toShare);
        presence[cell + shift] = share;
        weight += share * share * volumes[cell];
        weightedDepth += share * share * volumes[cell] * depths[cell];
        weightedVariance += share * share * volumes[cell] ** 2 * neutral[cell];
      }
    }
    if (weight === 0) return out.set(neutral);

    const meanDepth = weightedDepth / weight;
    const length = BLUR_PER_DEPTH * meanDepth;
    blur(mesh, presence, length);
    const inPlan = BLUR_PER_WIDTH * (Math.min(...mesh.dx, ...mesh.dy) - mesh.dz[0]);
    if (inPlan > length) blurInPlan(mesh, presence, Math.sqrt(inPlan ** 2 - length ** 2));
    const toUnit = 1 / peakOf(presence);
    const breadths = this.breadthsAt(meanDepth);
    for (let column = 0; column < topLayers.length; column++) {
      const end = columnStarts[column + 1];
      const least = (weightedVariance / weight) * (breadths[column] * toUnit) ** BREADTH_POWER;
      for (let cell = columnStarts[column], shift = (column + 1) * mesh.dz.length - end; cell < end; cell++) {
        const share = presence[cell + shift] * toUnit;
        out[cell] =
          neutral[cell] && share * share * Math.max(neutral[cell], least / volumes[cell]) + FLOOR * neutral[cell];
      }
    }
  }

  /** Each column's greatest presence, blurred in plan over a length. Only a body much wider than that keeps it. */
  private breadthsAt(length: number): Float32Array {
    const { mesh, topLayers } = this.domain;
    const layers = mesh.dz.length;
    const breadths = new Float32Array(topLayers.length).map((_, column) =>
      peakOf(this.presence.subarray(column * layers, (column + 1) * layers)),
    );
    blurInPlan(mesh, breadths, length);
    return breadths;
  }
}
