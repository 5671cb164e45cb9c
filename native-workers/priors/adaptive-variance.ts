// Focusing by reweighting, after minimum support (Last and Kubik 1983, doi:10.1190/1.1441501). A cell's next prior
// variance is s²/w², where w is its depth weight and s is |m| in the last model, clipped, blurred and scaled to 1.
// The constants are judgements, made on synthetic bodies.
import { cellDepths, meanDepthOf, relativeVolumes, type Domain } from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { blur, blurInPlan } from './blur';

/** |m| is clipped at this fraction of its body's peak, so that a body has a uniform interior and not a spike. */
const CLIP = 0.3;
/** Bodies are told apart after a blur of this fraction of their mean depth. */
const SEPARATION = 0.5;
/** No body's peak counts as less than this fraction of the greatest, or noise would grow into bodies. */
const LEAST_PEAK = 0.25;
/** The blur's length, as a fraction of the bodies' mean depth, since resolution falls with depth. */
const BLUR_PER_DEPTH = 0.2;
/** The least horizontal blur, as a fraction of a cell's width less its thickness. Less breaks bodies into columns. */
const BLUR_PER_WIDTH = 0.7;
/**
 * A wide, flat body's field does not decay with depth, so depth weighting would make it too deep, thin and dense. Its
 * shallow cells get at least the bodies' mean variance times breadth to this power, which leaves narrow bodies alone.
 */
const BREADTH_POWER = 4;
/** The least s², so that any cell can still fit data that the bodies found so far cannot. */
const FLOOR = 1e-4;

/** Only the ratios of the variances matter. */
export class AdaptiveVariance {
  private readonly depths: Float32Array;
  private readonly volumes: Float32Array;
  private readonly support: Float32Array;

  /** `neutral` is 1/w², which favours no depth and no size of cell. */
  constructor(
    private readonly domain: Domain,
    private readonly neutral: Float32Array,
  ) {
    this.depths = cellDepths(domain);
    this.volumes = relativeVolumes(domain);
    this.support = new Float32Array(cellCount(domain.mesh));
  }

  fromModel(model: Float32Array, out: Float32Array): void {
    const { domain, support, depths, volumes, neutral } = this;
    const { topLayers, columnStarts, mesh } = domain;
    const peaks = this.bodyPeaks(model);
    let weight = 0;
    let weightedDepth = 0;
    let weightedVariance = 0;
    support.fill(0);
    for (let column = 0; column < topLayers.length; column++) {
      const [end, toShare] = [columnStarts[column + 1], 1 / (CLIP * peaks[column] || 1)];
      for (let cell = columnStarts[column], shift = (column + 1) * mesh.dz.length - end; cell < end; cell++) {
        const share = Math.min(1, Math.abs(model[cell]) * toShare);
        support[cell + shift] = share;
        weight += share * share * volumes[cell];
        weightedDepth += share * share * volumes[cell] * depths[cell];
        weightedVariance += share * share * volumes[cell] ** 2 * neutral[cell];
      }
    }
    if (weight === 0) return out.set(neutral);

    const meanDepth = weightedDepth / weight;
    const length = BLUR_PER_DEPTH * meanDepth;
    blur(mesh, support, length);
    const inPlan = BLUR_PER_WIDTH * (Math.min(...mesh.dx, ...mesh.dy) - mesh.dz[0]);
    if (inPlan > length) blurInPlan(mesh, support, Math.sqrt(inPlan ** 2 - length ** 2));
    const toUnit = 1 / peakOf(support);
    const breadths = this.breadthsAt(meanDepth);
    for (let column = 0; column < topLayers.length; column++) {
      const end = columnStarts[column + 1];
      const least = (weightedVariance / weight) * (breadths[column] * toUnit) ** BREADTH_POWER;
      for (let cell = columnStarts[column], shift = (column + 1) * mesh.dz.length - end; cell < end; cell++) {
        const share = support[cell + shift] * toUnit;
        out[cell] =
          neutral[cell] && share * share * Math.max(neutral[cell], least / volumes[cell]) + FLOOR * neutral[cell];
      }
    }
  }

  /** For each column, the peak of the body that it belongs to. Bodies are the watersheds of the blurred peaks in plan. */
  private bodyPeaks(model: Float32Array): Float32Array {
    const { mesh, topLayers, columnStarts } = this.domain;
    const peaks = Float32Array.from(topLayers, (_, at) =>
      peakOf(model.subarray(columnStarts[at], columnStarts[at + 1])),
    );
    const smooth = peaks.slice();
    blurInPlan(mesh, smooth, SEPARATION * meanDepthOf(this.domain, model));
    const columns = mesh.dx.length;
    const summits = Int32Array.from(peaks.keys(), (at) => {
      let highest = at;
      for (let east = at % columns ? -1 : 0; east <= ((at + 1) % columns ? 1 : 0); east++)
        for (let next = at + east - columns; next <= at + east + columns; next += columns)
          if (smooth[next] > smooth[highest]) highest = next;
      return highest;
    });
    const greatest = new Float32Array(peaks.length).fill(LEAST_PEAK * peakOf(peaks));
    peaks.forEach((peak, at) => {
      while (summits[summits[at]] !== summits[at]) summits[at] = summits[summits[at]];
      greatest[summits[at]] = Math.max(greatest[summits[at]], peak);
    });
    return peaks.map((_, at) => greatest[summits[at]]);
  }

  /** Each column's greatest s, blurred horizontally. It stays near 1 only in a body much wider than `length`. */
  private breadthsAt(length: number): Float32Array {
    const { mesh, topLayers } = this.domain;
    const layers = mesh.dz.length;
    const breadths = new Float32Array(topLayers.length).map((_, column) =>
      peakOf(this.support.subarray(column * layers, (column + 1) * layers)),
    );
    blurInPlan(mesh, breadths, length);
    return breadths;
  }
}
