// The networks' inputs, which describe the model around a cell. Potential fields have no scale of their own, so lengths
// are in units of the bodies' mean range from the sensor, and contrasts in units of the local contrast. No feature
// depends on azimuth or on the bodies' sign. A change to any feature or constant here needs the networks trained again.
import type { Domain } from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Arena } from '#engine/numerics/simd/arena';
import type { Address } from '#engine/numerics/simd/kernels';
import { Blur } from '../blur';
import { CellGrid, columnTotals } from '../cell-grid';
import type { Expectation } from '../prior';

/** Raise it when a feature changes its meaning and keeps its name. */
export const FEATURES_VERSION = 1;
const derivativesOf = (level: string, count: number) =>
  ['horizontalGradient', 'verticalGradient', 'verticalCurvature', 'inwardGradient', 'inwardVerticalDerivative']
    .slice(0, count)
    .map((name) => `${level}.${name}`);
/** In the order that `assembly/body-features.ts` writes them. */
export const FEATURE_NAMES = [
  ...['model', 'fine', 'middle', 'coarse', 'coarsest'],
  ...[...derivativesOf('coarse', 3), ...derivativesOf('middle', 5), ...derivativesOf('fine', 5)],
  ...['integralAbove', 'integralBelow', 'topCell', 'firstModel', 'lastUpdate', 'envelope'],
  ...['range', 'nearnessToGround', 'cellWidth', 'cellThickness'],
  ...['modelOverBound', 'contrastOverBound', 'overallContrastOverBound', 'oppositeBound', 'contrastOverMeasured'],
  ...['body.contrast', 'body.mass', 'body.fine', 'body.coarse', 'body.coarsest', 'body.firstModel', 'body.lastUpdate'],
  ...['body.nearnessToBound', 'noiseLevel', 'body.range', 'body.thickness'],
];
export const FEATURES = FEATURE_NAMES.length;

/** The blur's length at each level: the model itself, then fine, middle, coarse and coarsest. */
const BLURS = [0, 0.15, 0.3, 0.6, 1.2];

/** The inputs that are constant through a run. */
export interface RunConstants {
  readonly domain: Domain;
  readonly sensorHeight: number;
  /** Each cell's bounds, relative to the reference model. */
  readonly lower: Float32Array;
  readonly upper: Float32Array;
  /** The networks are given bounds this many times as wide. */
  readonly headroom: number;
  /** The greatest magnitude among the contrasts that were measured, or 0. */
  readonly measured: number;
  /** The strongest reading, in standard deviations. */
  readonly signalToNoise: number;
}

/** The models so far, relative to the reference model. */
export interface ModelHistory {
  readonly model: Float32Array;
  /** The weighted minimum-norm model of the first iteration. */
  readonly first: Float32Array;
  /** The prior mean from which `model` was fitted. */
  readonly expected: Float32Array;
}

/** The horizontal length over which the statistics of bodies are averaged. */
const WINDOW = 0.7;
/** The weight of the whole model's statistics, relative to the peak. They take over far from any body. */
const GLOBAL_WEIGHT = 1e-3;

/** As in the kernel: the floats of each column's statistics, and the words of a summary's addresses and numbers. */
const [STATISTICS, ADDRESSES, NUMBERS] = [12, 9, 8];
/** For one cell's features, and the network's layers. */
const SCRATCH_BYTES = 1024;

export class CellFeatures {
  private readonly grid: CellGrid;
  private readonly blur: Blur;
  private readonly levels: Float32Array[];
  private readonly bodies: Float32Array;
  private readonly totals: Float32Array;
  private readonly addresses: Int32Array;
  private readonly numbers: Float32Array;
  private readonly scratch: Address;
  /** Copies of the models that lie outside the arena. */
  private readonly copies: Partial<Record<keyof ModelHistory, Float32Array>> = {};

  constructor(
    private readonly arena: Arena,
    private readonly constants: RunConstants,
  ) {
    const { domain, lower, upper, sensorHeight, headroom, measured, signalToNoise } = constants;
    this.grid = new CellGrid(arena, domain);
    this.blur = new Blur(arena, domain.mesh);
    this.levels = BLURS.map(() => arena.array(Float32Array, cellCount(domain.mesh)));
    this.bodies = arena.array(Float32Array, STATISTICS * domain.topLayers.length);
    this.totals = arena.array(Float32Array, STATISTICS * this.grid.rows);
    this.scratch = arena.scratch(SCRATCH_BYTES);
    this.addresses = arena.array(Int32Array, ADDRESSES + NUMBERS);
    this.numbers = new Float32Array(this.addresses.buffer, this.addresses.byteOffset + 4 * ADDRESSES, NUMBERS);
    const levels = arena.copy(
      Int32Array,
      this.levels.map(({ byteOffset }) => byteOffset),
    );
    const bounds = [lower, upper].map((own) => (arena.holds(own) ? own.byteOffset : arena.copy(Float32Array, own)));
    this.addresses.set([this.grid.address, levels, arena.copy(Float32Array, BLURS), this.bodies.byteOffset]);
    this.addresses.set(bounds, ADDRESSES - 2);
    this.numbers.set([sensorHeight, headroom, measured, Math.max(0.3, Math.min(1.2, 4 / Math.sqrt(signalToNoise)))]);
  }

  /** Prepares for the two methods below. Returns the bodies' mean range in metres, or undefined for an empty model. */
  summarize(history: ModelHistory): number | undefined {
    const { arena, grid, levels, bodies, totals, numbers, constants } = this;
    const models = (['model', 'first', 'expected'] as const).map((name) => {
      if (arena.holds(history[name])) return history[name];
      (this.copies[name] ??= arena.array(Float32Array, constants.domain.count)).set(history[name]);
      return this.copies[name];
    });
    this.addresses.set(
      models.map(({ byteOffset }) => byteOffset),
      4,
    );
    const { peaks, meanDepth } = grid.measure(models[0]);
    const [peak, scale, summary] = [peakOf(peaks), meanDepth + constants.sensorHeight, this.addresses.byteOffset];
    if (peak === 0) return undefined;
    numbers.set([peak, scale], 4);
    arena.run('firstLevelRow', grid.rows, summary);
    for (let level = 1; level < levels.length; level++)
      this.blur.apply(levels[level], scale * Math.sqrt(BLURS[level] ** 2 - BLURS[level - 1] ** 2), levels[level - 1]);

    arena.run('bodyStatisticsRow', grid.rows, summary, totals.byteOffset);
    let greatestMass = 0;
    for (let at = 0; at < bodies.length; at += STATISTICS) if (bodies[at] > greatestMass) greatestMass = bodies[at];
    const whole = columnTotals(totals, STATISTICS);
    const fallback = whole.map((total) => (GLOBAL_WEIGHT * greatestMass * total) / whole[0]);
    for (let at = 0; at < bodies.length; at += STATISTICS)
      for (let i = 0; i < STATISTICS; i++) bodies[at + i] += fallback[i];
    this.blur.applyInPlan(bodies, WINDOW * scale);
    numbers.set([peak * Math.sqrt(whole[1] / whole[0]), greatestMass], 6);
    return scale;
  }

  /** Writes a network's prior mean, and multiplies the variance by its own. All three arrays are the arena's. */
  predict(weights: Float32Array, { centre, variance }: Expectation): void {
    this.run(weights.byteOffset, centre.byteOffset, variance.byteOffset);
  }

  /** For each cell: its features, the signed contrast of the bodies nearby, and the taper on the network's outputs. */
  table(): Float32Array {
    const table = this.arena.array(Float32Array, (FEATURES + 2) * this.constants.domain.count);
    this.run(0, table.byteOffset, 0);
    return table;
  }

  private run(...arrays: [weights: Address, centre: Address, variance: Address]): void {
    this.arena.run('learnedRow', this.grid.rows, this.addresses.byteOffset, ...arrays, this.scratch);
  }
}
