import { neutralVariances } from '#engine/forward/depth-weight';
import { relativeVolumes } from '#engine/geometry/cell-measures';
import type { Domain } from '#engine/geometry/domain';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { blurredRock } from './blur';
import type { Expectation } from './prior';

export const ROCK_TYPE_ITERATIONS = 6;
/** Leaves every cell free to answer data that the contacts cannot. */
const FLOOR = 1e-3;
/** A cell below this share of the way to a contrast, against the cell that is farthest along, is no part of a unit. */
const HALO = 0.15;
/** Cells within this share of the threshold are taken as partly filled, since contacts do not follow the mesh. */
const CONTACT = 0.8;
const BINS = 256;

/** The contrasts in rising order, with the host's zero among them. */
export const withHost = (rockTypes: readonly number[]) => [...new Set([0, ...rockTypes])].sort((a, b) => a - b);

/**
 * The share above which cells, once filled, hold the mass that they and the fainter ones hold now. Plain rounding
 * would erase a body that is drawn too large and too faint.
 */
function thresholdOf(shares: Float32Array, volumes: Float32Array): number {
  const halo = HALO * peakOf(shares);
  const histogram = new Float64Array(BINS + 1);
  let mass = 0;
  shares.forEach((share, cell) => {
    if (share <= halo) return;
    histogram[Math.floor(share * BINS)] += volumes[cell];
    mass += share * volumes[cell];
  });
  let bin = BINS;
  while (bin > 1 && (mass -= histogram[bin]) > 0) bin--;
  return Math.min(0.5, bin / BINS);
}

/** Draws a model toward a few contrasts, by expecting each cell at one of them and letting the contacts move. */
export class RockTypes {
  private readonly contrasts: number[];
  private readonly volumes: Float32Array;
  private readonly neutral: Float32Array;

  constructor(
    private readonly domain: Domain,
    rockTypes: readonly number[],
    weights: Float64Array,
  ) {
    this.contrasts = withHost(rockTypes);
    this.volumes = relativeVolumes(domain);
    this.neutral = neutralVariances(weights);
  }

  expect(model: Float32Array, { centre, variance }: Expectation): void {
    this.sortIntoUnits(model, centre);
    const nearby = blurredRock(this.domain, centre, 1);
    const squares = blurredRock(
      this.domain,
      centre.map((value) => value * value),
      1,
    );
    const floor = FLOOR * peakOf(this.contrasts) ** 2;
    for (let cell = 0; cell < model.length; cell++) {
      const mixture = Math.max(0, squares[cell] - nearby[cell] ** 2);
      variance[cell] = (mixture + (centre[cell] - model[cell]) ** 2 + floor) * this.neutral[cell];
    }
  }

  /** Each step outward from the host, between neighbouring contrasts, is taken or not on its own. */
  private sortIntoUnits(model: Float32Array, units: Float32Array): void {
    units.fill(0);
    this.contrasts.slice(1).forEach((high, below) => {
      const low = this.contrasts[below];
      const [from, step] = high > 0 ? [low, high - low] : [high, low - high];
      const shares = model.map((value) => Math.max(0, Math.min(1, (value - from) / step)));
      const threshold = thresholdOf(shares, this.volumes);
      shares.forEach((share, cell) => {
        units[cell] += step * Math.max(0, Math.min(1, 0.5 + (share / threshold - 1) / (2 * CONTACT)));
      });
    });
  }
}
