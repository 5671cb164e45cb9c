import { toRockCells, toWholeMesh, type Domain } from '../geometry/domain';
import { cellCount } from '../geometry/mesh';
import { peakOf } from '../linalg/vectors';
import { blur } from './blur';
import { relativeVolumes } from './cell-measures';
import type { Expectation } from './prior';

export const ROCK_TYPE_ITERATIONS = 8;
/** Leaves every cell free to answer data that the contacts cannot. */
const FLOOR = 1e-3;

/** The contrasts in rising order, with the host's zero among them. */
export const withHost = (rockTypes: readonly number[]) => [...new Set([0, ...rockTypes])].sort((a, b) => a - b);

/** Draws a model toward a few contrasts, by expecting each cell at one of them and letting the contacts move. */
export class RockTypes {
  private readonly contrasts: number[];
  private readonly volumes: Float32Array;
  private readonly whole: Float32Array;

  constructor(
    private readonly domain: Domain,
    rockTypes: readonly number[],
    private readonly weights: Float64Array,
  ) {
    this.contrasts = withHost(rockTypes);
    this.volumes = relativeVolumes(domain);
    this.whole = new Float32Array(cellCount(domain.mesh));
  }

  /** `step` counts from 0, and the draw grows with it. */
  expect(step: number, model: Float32Array, { centre, variance }: Expectation): void {
    const { contrasts, weights } = this;
    const draw = Math.min(1, (2 * (step + 1)) / ROCK_TYPE_ITERATIONS);
    centre.set(model);
    const units = this.unitsOf(model);
    const nearby = this.blurred(units);
    const squares = this.blurred(units.map((value) => value * value));
    const floor = FLOOR * peakOf(contrasts) ** 2;
    const greatest = peakOf(weights);
    for (let cell = 0; cell < model.length; cell++) {
      const change = units[cell] - model[cell];
      const mixture = Math.max(0, squares[cell] - nearby[cell] ** 2);
      centre[cell] += draw * change;
      variance[cell] = (mixture + change * change + floor) * (greatest / weights[cell]) ** 2;
    }
  }

  /**
   * Each cell's contrast. Between two neighbouring contrasts, the cells nearest the farther one from the host take
   * it, as many as keep the mass. Rounding would erase a body that is drawn too large and too faint.
   */
  private unitsOf(model: Float32Array): Float32Array {
    const { contrasts, volumes } = this;
    const units = new Float32Array(model.length);
    const BINS = 256;
    for (let above = 1; above < contrasts.length; above++) {
      const [low, high] = [contrasts[above - 1], contrasts[above]];
      const [inner, outer] = high > 0 ? [low, high] : [high, low];
      const shareOf = (cell: number) => Math.min(1, (model[cell] - inner) / (outer - inner));
      const histogram = new Float64Array(BINS + 1);
      let wanted = 0;
      const faint = 0.2 * Math.min(1, model.reduce((most, _, cell) => Math.max(most, shareOf(cell)), 0));
      for (let cell = 0; cell < model.length; cell++) {
        const share = shareOf(cell);
        if (share <= faint) continue;
        histogram[Math.floor(share * BINS)] += volumes[cell];
        wanted += share * volumes[cell];
      }
      let bin = BINS;
      while (bin > 1 && (wanted -= histogram[bin]) > 0) bin--;
      const threshold = Math.min(0.5, bin / BINS);
      for (let cell = 0; cell < model.length; cell++) if (shareOf(cell) >= threshold) units[cell] = outer;
    }
    return units;
  }

  private blurred(values: Float32Array): Float64Array {
    const { domain, whole } = this;
    const { dx, dy } = domain.mesh;
    toWholeMesh(domain, values, whole).forEach((value, cell) => (whole[cell] = value || 0));
    blur(domain.mesh, whole, Math.min(...dx, ...dy));
    return toRockCells(domain, whole);
  }
}
