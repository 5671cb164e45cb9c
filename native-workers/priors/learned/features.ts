// The networks' inputs, which describe the model around a cell. Potential fields have no scale of their own, so lengths
// are in units of the bodies' mean range from the sensor, and contrasts in units of the local contrast. No feature
// depends on azimuth or on the bodies' sign. A change to any feature or constant here needs the networks trained again.
import { cellDepths, relativeVolumes, type Domain } from '#engine/geometry/domain';
import { cellCount, centresOf, type MeshAxes } from '#engine/geometry/mesh';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { blur, blurInPlan } from '../blur';

/** Raise it when a feature changes its meaning and keeps its name. */
export const FEATURES_VERSION = 1;
const derivativesOf = (level: string, count: number) =>
  ['horizontalGradient', 'verticalGradient', 'verticalCurvature', 'inwardGradient', 'inwardVerticalDerivative']
    .slice(0, count)
    .map((name) => `${level}.${name}`);
/** In the order that `describe` writes them. */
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
/** The taper rises from 0 to 1 as the envelope rises between these values. */
const [TAPER_START, TAPER_END] = [0.02, 0.1];
/** Keeps the blurs' tails above the range of denormal numbers, which are slow. */
const TINY = 1e-15;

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

/**
 * For each column, means over the bodies near it, with each cell weighted by its squared value. `levels` are the
 * model and its blurs on the whole mesh, in units of its peak. `ranges` and `scale` are in metres.
 */
function bodyStatistics(
  { domain, lower, upper }: RunConstants,
  history: ModelHistory,
  levels: readonly Float32Array[],
  ranges: Float32Array,
  scale: number,
) {
  const { mesh, topLayers, columnStarts } = domain;
  const { dx, dy, dz } = mesh;
  const [model, fine, , coarse, coarsest] = levels;
  const sums = Array.from({ length: 10 }, () => new Float32Array(topLayers.length));
  const [mass, square, meanFine, meanCoarse, meanCoarsest, range, squareRange, firstRatio, updateRatio, boundRatio] =
    sums;
  for (let column = 0; column < topLayers.length; column++) {
    for (let k = topLayers[column], cell = columnStarts[column]; k < dz.length; k++, cell++) {
      const at = column * dz.length + k;
      const weight = (model[at] * model[at] * dz[k]) / scale;
      if (weight < 1e-12) continue;
      mass[column] += weight;
      square[column] += weight * model[at] * model[at];
      meanFine[column] += weight * Math.abs(fine[at]);
      meanCoarse[column] += weight * Math.abs(coarse[at]);
      meanCoarsest[column] += weight * Math.abs(coarsest[at]);
      range[column] += (weight * ranges[cell]) / scale;
      squareRange[column] += weight * (ranges[cell] / scale) ** 2;
      const value = history.model[cell];
      firstRatio[column] += weight * Math.max(-1, Math.min(2, history.first[cell] / value));
      updateRatio[column] += weight * Math.max(-1, Math.min(1, 1 - history.expected[cell] / value));
      boundRatio[column] += weight * Math.min(1, (value / (value > 0 ? upper[cell] : lower[cell])) ** 4);
    }
  }
  const totals = sums.map((sum) =>
    sum.reduce(
      (total, value, column) => total + value * dx[column % dx.length] * dy[Math.floor(column / dx.length)],
      0,
    ),
  );
  const fallback = (GLOBAL_WEIGHT * peakOf(mass)) / totals[0];
  sums.forEach((sum, which) => {
    for (let column = 0; column < sum.length; column++) sum[column] += fallback * totals[which];
    blurInPlan(mesh, sum, WINDOW * scale);
  });
  for (const sum of sums.slice(1)) for (let column = 0; column < sum.length; column++) sum[column] /= mass[column];
  return {
    /** The typical contrast, of all bodies and of those nearby. */
    overallAmplitude: Math.sqrt(totals[1] / totals[0]),
    amplitude: square.map(Math.sqrt),
    /** The local integral of m², relative to its greatest value. */
    mass: mass.map((value) => (value * GLOBAL_WEIGHT) / (fallback * totals[0])),
    /** The mean magnitude after the fine, coarse and coarsest blurs. */
    meanFine,
    meanCoarse,
    meanCoarsest,
    /** The first model and the last fit's update, each over the model; and (model/bound)⁴. */
    firstRatio,
    updateRatio,
    boundRatio,
    /** In units of the scale. */
    range,
    thickness: squareRange.map((value, column) => Math.sqrt(Math.max(0, value - range[column] ** 2))),
  };
}

interface ModelSummary extends ModelHistory {
  readonly peak: number;
  /** The bodies' mean range, in metres. */
  readonly scale: number;
  readonly bodies: ReturnType<typeof bodyStatistics>;
}

/** The cell being visited. One object is reused for them all. */
export class VisitedCell {
  i = 0;
  j = 0;
  k = 0;
  column = 0;
  cell = 0;
  /** The signed contrast of the bodies nearby, in g/cm³ or SI. */
  contrast = NaN;
  /** The greatest magnitude of the model and its middle and coarse blurs, over that contrast. */
  envelope = NaN;
  /** From 0 to 1. It scales the network's outputs, so that cells far from any body need no evaluation. */
  taper = NaN;
  /** The model summed over the column's height above and below, in metres times the peak. */
  above = NaN;
  below = NaN;
}

const clamp = (value: number, least: number, most: number) => (value < least ? least : value > most ? most : value);

export class CellFeatures {
  private readonly levels: Float32Array[];
  private readonly ranges: Float32Array;
  private readonly volumes: Float32Array;
  private readonly centres: MeshAxes;

  constructor(private readonly constants: RunConstants) {
    const { domain, sensorHeight } = constants;
    this.levels = BLURS.map(() => new Float32Array(cellCount(domain.mesh)));
    this.ranges = cellDepths(domain).map((depth) => depth + sensorHeight);
    this.volumes = relativeVolumes(domain);
    this.centres = centresOf(domain.mesh);
  }

  /** Visits every rock cell of a model that is not all zero. `describe` writes a cell's features. */
  forEachCell(
    history: ModelHistory,
    visit: (place: VisitedCell, describe: (out: Float32Array, start: number) => void) => void,
  ): void {
    const { levels, ranges } = this;
    const { domain } = this.constants;
    const { dx, dz } = domain.mesh;
    const peak = peakOf(history.model);
    const scale = this.blurLevels(history.model, peak);
    const summary = { ...history, peak, scale, bodies: bodyStatistics(this.constants, history, levels, ranges, scale) };
    const [model, fine, middle, coarse, coarsest] = levels;
    const place = new VisitedCell();
    const describe = (out: Float32Array, start: number) => this.describe(summary, place, out, start);

    for (let column = 0; column < domain.topLayers.length; column++) {
      const amplitude = summary.bodies.amplitude[column];
      place.column = column;
      place.i = column % dx.length;
      place.j = Math.floor(column / dx.length);
      place.above = place.below = 0;
      for (let k = 0; k < dz.length; k++) place.below += model[column * dz.length + k] * dz[k];
      for (let k = domain.topLayers[column]; k < dz.length; k++, place.cell++) {
        const at = column * dz.length + k;
        place.k = k;
        place.below -= model[at] * dz[k];
        place.contrast = (fine[at] + middle[at] + coarse[at] + coarsest[at] < 0 ? -peak : peak) * amplitude;
        place.envelope = Math.max(Math.abs(model[at]), Math.abs(middle[at]), Math.abs(coarse[at])) / amplitude;
        place.taper = clamp((place.envelope - TAPER_START) / (TAPER_END - TAPER_START), 0, 1);
        visit(place, describe);
        place.above += model[at] * dz[k];
      }
    }
  }

  private describe(summary: ModelSummary, place: VisitedCell, out: Float32Array, next: number): void {
    const { model, first, expected, peak, scale, bodies } = summary;
    const { i, j, k, column, cell, contrast } = place;
    const { domain, lower, upper, sensorHeight, headroom, measured, signalToNoise } = this.constants;
    const { dx, dy, dz } = domain.mesh;
    const unit = peak / contrast;
    for (let level = 0; level < BLURS.length; level++) out[next++] = this.levels[level][column * dz.length + k] * unit;
    next = this.describeDerivatives(summary, place, out, next);
    out[next++] = clamp((place.above * unit) / scale, -3, 3);
    out[next++] = clamp((place.below * unit) / scale, -3, 3);
    out[next++] = model[domain.columnStarts[column]] / contrast;
    out[next++] = first[cell] / contrast;
    out[next++] = clamp((4 * (model[cell] - expected[cell])) / contrast, -2, 2);
    out[next++] = place.envelope;

    out[next++] = Math.min(4, this.ranges[cell] / scale);
    out[next++] = scale / (scale + 5 * (this.ranges[cell] - sensorHeight));
    out[next++] = Math.min(0.8, Math.max(dx[i], dy[j]) / scale);
    out[next++] = Math.min(0.8, dz[k] / scale);

    const size = Math.abs(contrast);
    const overall = bodies.overallAmplitude * peak;
    const bound = headroom * Math.max(TINY, contrast > 0 ? upper[cell] : -lower[cell]);
    out[next++] = Math.min(1, Math.abs(model[cell]) / bound) ** 2;
    out[next++] = Math.min(1.5, size / bound);
    out[next++] = Math.min(1.5, overall / bound);
    out[next++] = clamp((contrast > 0 ? -lower[cell] : upper[cell]) / size, 0, 1);
    out[next++] = measured && Math.min(1.5, size / measured);

    out[next++] = Math.min(1.5, size / overall);
    out[next++] = Math.sqrt(bodies.mass[column]);
    out[next++] = bodies.meanFine[column] * Math.abs(unit);
    out[next++] = bodies.meanCoarse[column] * Math.abs(unit);
    out[next++] = bodies.meanCoarsest[column] * Math.abs(unit);
    out[next++] = bodies.firstRatio[column];
    out[next++] = clamp(10 * bodies.updateRatio[column], -1, 1);
    out[next++] = bodies.boundRatio[column];
    out[next++] = clamp(4 / Math.sqrt(signalToNoise), 0.3, 1.2);
    out[next++] = Math.min(2, bodies.range[column]);
    out[next] = Math.min(1.5, bodies.thickness[column]);
  }

  /** Fills the levels in units of the peak, and returns the bodies' mean range in metres. */
  private blurLevels(model: Float32Array, peak: number): number {
    const { levels, ranges, volumes } = this;
    const { mesh, topLayers, columnStarts } = this.constants.domain;
    let [weight, range] = [0, 0];
    levels[0].fill(TINY);
    for (let column = 0; column < topLayers.length; column++) {
      const end = columnStarts[column + 1];
      for (let cell = columnStarts[column], shift = (column + 1) * mesh.dz.length - end; cell < end; cell++) {
        const share = model[cell] / peak;
        levels[0][cell + shift] += share;
        weight += share * share * volumes[cell];
        range += share * share * volumes[cell] * ranges[cell];
      }
    }
    for (let level = 1; level < levels.length; level++) {
      levels[level].set(levels[level - 1]);
      blur(mesh, levels[level], (Math.sqrt(BLURS[level] ** 2 - BLURS[level - 1] ** 2) * range) / weight);
    }
    return range / weight;
  }

  /** Slopes and curvatures of the three middle levels, each over its own length. Returns the next place in `out`. */
  private describeDerivatives(
    { scale, peak }: ModelSummary,
    { i, j, k, contrast }: VisitedCell,
    out: Float32Array,
    next: number,
  ) {
    const unit = peak / contrast;
    const { east, north, elevation } = this.centres;
    const eastward = elevation.length;
    const northward = eastward * east.length;
    const at = j * northward + i * eastward + k;
    // At the mesh's sides a cell stands in for its missing neighbour.
    const west = Math.max(0, i - 1);
    const eastOf = Math.min(east.length - 1, i + 1);
    const south = Math.max(0, j - 1);
    const northOf = Math.min(north.length - 1, j + 1);
    const up = k > 0 ? -1 : 0;
    const down = k + 1 < elevation.length ? 1 : 0;
    const perEast = 1 / (east[eastOf] - east[west] || 1);
    const perNorth = 1 / (north[northOf] - north[south] || 1);
    const perDown = 1 / (elevation[k + up] - elevation[k + down] || 1);
    const toWest = at + (west - i) * eastward;
    const toEast = at + (eastOf - i) * eastward;
    const toSouth = at + (south - j) * northward;
    const toNorth = at + (northOf - j) * northward;

    // The horizontal direction toward the body's centre, from the coarse level.
    let inEast = 0;
    let inNorth = 0;
    for (let level = 3; level > 0; level--) {
      const values = this.levels[level];
      const length = 2 * BLURS[level] * scale;
      const slopeEast = (values[toEast] - values[toWest]) * perEast * length * unit;
      const slopeNorth = (values[toNorth] - values[toSouth]) * perNorth * length * unit;
      const slope = Math.sqrt(slopeEast * slopeEast + slopeNorth * slopeNorth);
      out[next++] = slope;
      out[next++] = (values[at + down] - values[at + up]) * perDown * length * unit;
      const curvature = up && down ? values[at + down] - 2 * values[at] + values[at + up] : 0;
      out[next++] = clamp(curvature * unit * (perDown * length) ** 2, -2, 2);
      if (level === 3) {
        inEast = slopeEast / (slope + 0.02);
        inNorth = slopeNorth / (slope + 0.02);
        continue;
      }
      const mixedEast = values[toEast + down] - values[toWest + down] - values[toEast + up] + values[toWest + up];
      const mixedNorth = values[toNorth + down] - values[toSouth + down] - values[toNorth + up] + values[toSouth + up];
      out[next++] = slopeEast * inEast + slopeNorth * inNorth;
      out[next++] = (mixedEast * perEast * inEast + mixedNorth * perNorth * inNorth) * perDown * length * length * unit;
    }
    return next;
  }
}
