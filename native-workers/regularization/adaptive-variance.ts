import type { Domain } from '../geometry/domain';
import { cellCount } from '../geometry/mesh';
import { peakOf } from '../linalg/vectors';
import { blur } from './blur';
import { cellDepths, relativeVolumes } from './cell-measures';

/** Cells above this share of the peak count alike, so a body gains a flat interior instead of a spike. */
const PLATEAU = 0.3;
/** The blur that joins cells into one body, as a share of the bodies' mean depth: resolution falls with depth. */
const BLUR_PER_DEPTH = 0.2;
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
    presence.fill(0);
    for (let column = 0; column < topLayers.length; column++) {
      const end = columnStarts[column + 1];
      for (let cell = columnStarts[column], shift = (column + 1) * mesh.dz.length - end; cell < end; cell++) {
        const share = Math.min(1, Math.abs(model[cell]) * toShare);
        presence[cell + shift] = share;
        weight += share * share * volumes[cell];
        weightedDepth += share * share * volumes[cell] * depths[cell];
      }
    }
    if (weight === 0) return out.set(neutral);

    blur(mesh, presence, (BLUR_PER_DEPTH * weightedDepth) / weight);
    const toUnit = 1 / peakOf(presence);
    for (let column = 0; column < topLayers.length; column++) {
      const end = columnStarts[column + 1];
      for (let cell = columnStarts[column], shift = (column + 1) * mesh.dz.length - end; cell < end; cell++) {
        const share = presence[cell + shift] * toUnit;
        out[cell] = (share * share + FLOOR) * neutral[cell];
      }
    }
  }
}
