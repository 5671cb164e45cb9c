import { variancesOfWeights } from '#engine/forward/depth-weight';
import { relativeVolumes, type Domain } from '#engine/geometry/domain';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { blurredRock } from './blur';
import { Differences } from './differences';
import type { Expectation } from './prior';

export const ROCK_TYPE_ITERATIONS = 6;
/** The least variance, as a fraction of the greatest contrast squared, so that any cell can still fit the data. */
const FLOOR = 1e-3;
/** Volume fractions under this fraction of the greatest are the inversion's halo, and are left out of a unit's mass. */
const HALO = 0.15;
const BINS = 256;

/** The contrasts in rising order, with the host's zero among them. */
export const withHost = (rockTypes: readonly number[]) => [...new Set([0, ...rockTypes])].sort((a, b) => a - b);

/**
 * The volume fraction above which cells, if filled, would hold the unit's present mass. Rounding at one half would
 * erase a body that was recovered too large and too weak.
 */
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

/** A prior whose mean assigns each cell to a rock type, and whose variance is large only near the contacts. */
export class RockTypes {
  private readonly contrasts: number[];
  private readonly volumes: Float32Array;
  private readonly neutral: Float32Array;
  private readonly differences: Differences;

  constructor(
    private readonly domain: Domain,
    rockTypes: readonly number[],
    weights: Float64Array,
  ) {
    this.contrasts = withHost(rockTypes);
    this.volumes = relativeVolumes(domain);
    this.neutral = variancesOfWeights(weights);
    this.differences = new Differences(domain, 1);
  }

  expect(model: Float32Array, { centre, variance }: Expectation): void {
    this.classify(model, centre);
    const localMean = blurredRock(this.domain, centre, 1);
    const squares = blurredRock(
      this.domain,
      centre.map((value) => value * value),
      1,
    );
    const floor = FLOOR * peakOf(this.contrasts) ** 2;
    for (let cell = 0; cell < model.length; cell++) {
      const localVariance = Math.max(0, squares[cell] - localMean[cell] ** 2);
      variance[cell] = (localVariance + (centre[cell] - model[cell]) ** 2 + floor) * this.neutral[cell];
    }
  }

  /**
   * Each interval between neighbouring contrasts, outward from the host, is thresholded separately. Contacts do not follow
   * the mesh, so a cell is partly filled where the threshold lies within the range of its neighbours. That sharpens a
   * gradual contact to about a cell, and leaves a sharp one as it is.
   */
  private classify(model: Float32Array, units: Float32Array): void {
    units.fill(0);
    this.contrasts.slice(1).forEach((high, below) => {
      const low = this.contrasts[below];
      const [from, step] = high > 0 ? [low, high - low] : [high, low - high];
      const fractions = model.map((value) => Math.max(0, Math.min(1, (value - from) / step)));
      const threshold = thresholdOf(fractions, this.volumes);
      const ranges = this.differences.localRanges(fractions);
      fractions.forEach((fraction, cell) => {
        const width = Math.min(2 * threshold, ranges[cell]) + 1e-6;
        units[cell] += step * Math.max(0, Math.min(1, 0.5 + (fraction - threshold) / width));
      });
    });
  }
}
