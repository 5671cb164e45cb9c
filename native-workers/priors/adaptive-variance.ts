// Focusing by reweighting, after minimum support (Last and Kubik 1983, doi:10.1190/1.1441501). A cell's next prior
// variance is s²/w², where w is its depth weight and s is |m| in the last model, clipped, blurred and scaled to 1.
// The constants are judgements, made on synthetic bodies.
import { rootIn } from '#engine/base/partition';
import { domainBelow, type Domain } from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { Blur } from './blur';
import { CellGrid, columnTotals } from './cell-grid';

/** |m| is clipped at this fraction of its peak, so that a body has a uniform interior and not a spike. */
const CLIP = 0.3;
/** Bodies' contrasts may differ more among rival rock units, beside fixed cells, or with no history network. */
export const LEAST_PEAK = { usual: 0.5, cautious: 0.25 };
/** Bodies are told apart after a blur of this fraction of their mean depth. */
const SEPARATION = 0.5;
/** The blur's length, as a fraction of the bodies' mean depth, since resolution falls with depth. */
const BLUR_PER_DEPTH = 0.2;
/** The least horizontal blur, as a fraction of a cell's width less its thickness. Less breaks bodies into columns. */
const BLUR_PER_WIDTH = 0.7;
/**
 * A wide, flat body's field does not decay with depth, so depth weighting would make it too deep, thin and dense. Its
 * shallow cells get at least the bodies' mean variance times breadth to this power, which leaves narrow bodies alone.
 */
const BREADTH_POWER = 4;

/** Each column's watershed in a map of so many columns to a row, named by its summit. */
function summitsOf(heights: Float32Array, columns: number): Int32Array {
  const summits = new Int32Array(heights.length);
  for (let at = 0; at < heights.length; at++) {
    const [west, east] = [at % columns ? at - 1 : at, (at + 1) % columns ? at + 1 : at];
    let highest = at;
    for (let shift = at < columns ? 0 : -columns; shift <= columns && at + shift < heights.length; shift += columns)
      for (let next = west + shift; next <= east + shift; next++) if (heights[next] > heights[highest]) highest = next;
    summits[at] = highest;
  }
  for (let at = 0; at < summits.length; at++) summits[at] = rootIn(summits, at);
  return summits;
}

/** Only the ratios of the variances matter. */
export class AdaptiveVariance {
  private readonly wholeMesh: Domain;

  /**
   * `neutral` is 1/w², which favours no depth and no size of cell. Focusing draws all bodies toward one contrast, which
   * sharpens the deeper ones. So each is clipped by its own peak only down to `leastPeak` of the greatest.
   */
  constructor(
    private readonly pool: Pool,
    private readonly domain: Domain,
    private readonly neutral: Float32Array,
    private readonly leastPeak = 1,
  ) {
    this.wholeMesh = domainBelow(domain.mesh);
  }

  fromModel(model: Float32Array, out: Float32Array): void {
    const { mesh, topLayers, count } = this.domain;
    this.pool.withArena((arena) => {
      const [grid, blur] = [new CellGrid(arena, this.domain), new Blur(arena, mesh)];
      const [values, support, ofColumns] = [count, cellCount(mesh), topLayers.length].map((length) =>
        arena.array(Float32Array, length),
      );
      values.set(model);
      const { peaks, meanDepth: modelDepth } = grid.measure(values);
      if (peakOf(peaks) === 0) return out.set(this.neutral);

      if (this.leastPeak < 1) {
        // Bodies are the watersheds of the columns' peaks.
        ofColumns.set(peaks);
        blur.applyInPlan(ofColumns, SEPARATION * modelDepth);
        const summits = summitsOf(ofColumns, mesh.dx.length);
        const greatest = new Float32Array(peaks.length).fill(this.leastPeak * peakOf(peaks));
        for (let at = 0; at < peaks.length; at++) greatest[summits[at]] = Math.max(greatest[summits[at]], peaks[at]);
        for (let at = 0; at < peaks.length; at++) ofColumns[at] = 1 / (CLIP * greatest[summits[at]]);
      } else ofColumns.fill(1 / (CLIP * peakOf(peaks)));

      const [neutral, sums] = [arena.copy(Float32Array, this.neutral), arena.array(Float64Array, 3 * grid.rows)];
      const [cells, shares, columns] = [values.byteOffset, support.byteOffset, ofColumns.byteOffset];
      arena.run('supportRow', grid.rows, grid.address, cells, columns, neutral, shares, sums.byteOffset);
      const [weight, moment, variance] = columnTotals(sums, 3);
      const length = (BLUR_PER_DEPTH * moment) / weight;
      blur.apply(support, length);
      const inPlan = BLUR_PER_WIDTH * (Math.min(...mesh.dx, ...mesh.dy) - mesh.dz[0]);
      if (inPlan > length) blur.applyInPlan(support, Math.sqrt(inPlan ** 2 - length ** 2));

      // A column's breadth is its greatest s, blurred in plan. It stays near 1 only in a body much wider than it is deep.
      ofColumns.set(new CellGrid(arena, this.wholeMesh).measure(support).peaks);
      const toUnit = 1 / peakOf(ofColumns);
      blur.applyInPlan(ofColumns, moment / weight);
      for (let at = 0; at < peaks.length; at++)
        ofColumns[at] = (variance / weight) * (ofColumns[at] * toUnit) ** BREADTH_POWER;
      arena.run(
        'focusedRow',
        grid.rows,
        grid.address,
        shares,
        arena.copy(Float32Array, [toUnit]),
        columns,
        neutral,
        cells,
      );
      out.set(values);
    });
  }
}
