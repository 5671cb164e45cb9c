// The probability of each rock unit in a cell. As in petrophysically guided inversion (Astic and Oldenburg 2019,
// doi:10.1093/gji/ggz389; for two properties, 2021, doi:10.1093/gji/ggaa378), the units are Gaussians in the properties.
// But a model's contacts are blurred, and read cell by cell they would be a shell of any unit that lies between the two
// sides. So a cell on a slope is taken as a partial volume of the host and of the unit at the peak above it, and is
// that unit if its fraction passes a threshold at which the unit holds that layer's mass.
import { indicesOf } from '#engine/geometry/cell-model';
import { connectedCells } from '#engine/geometry/connected-cells';
import {
  forEachCell,
  meanDepthOf,
  relativeVolumes,
  rockIndex,
  toWholeMesh,
  type Domain,
} from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import type { UnitContrasts } from '#engine/problem/unit-table';
import { rockMeans } from './blur';

/** A model of the rock cells, and the units' values of its property. */
export interface GuidedModel extends UnitContrasts {
  readonly model: Float32Array;
}

/** Over this many times the bodies' mean depth, a peak's hold on the cells around it falls by e. */
const PEAK_REACH = 1.5;
/** A cell that changes by less than this share of itself over that depth is on a plateau, and needs no peak. */
const PLATEAU = 0.5;
/** The standard deviation of the logarithm of a peak over its unit's contrast, since the data trade contrast for size. */
const PEAK_ERROR = 0.35;
/** A unit that is logged in a body is this many times as likely to be the rest of it. */
const LOGGED_ODDS = 100;
/** Fractions under this are a model's halo, and no part of a unit's mass. */
const HALO = 0.08;
const [LEAST_THRESHOLD, MOST_THRESHOLD] = [0.2, 0.5];
/** The probability rises from 0 to 1 over this share of the threshold on each side of it. */
const RAMP = 0.4;
const BINS = 256;

/** The variance of a model over about a cell around each cell. */
export function localVariance(pool: Pool, domain: Domain, model: Float32Array): Float32Array {
  const meanOf = rockMeans(pool, domain, 1);
  const mean = meanOf(model);
  return meanOf(model.map((value) => value * value)).map((square, cell) => Math.max(0, square - mean[cell] ** 2));
}

/** The cell that each is the flank of. `anomalies` are the properties' departures from the host, on one scale. */
function peaksOf(pool: Pool, domain: Domain, anomalies: readonly Float32Array[]): Int32Array {
  const { dx, dy, dz } = domain.mesh;
  const product = (a: number, b: number) => anomalies.reduce((sum, values) => sum + values[a] * values[b], 0);
  const sizes = anomalies[0].map((_, cell) => Math.sqrt(product(cell, cell)));
  const width = Math.min(...dx, ...dy);
  const depth = Math.max(width, meanDepthOf(domain, sizes));
  const [peaks, holds] = [Int32Array.from(sizes.keys()), sizes.slice()];
  const pass = (from: number, to: number, decay: number) => {
    if (holds[from] * decay <= holds[to] || product(peaks[from], to) <= 0) return;
    holds[to] = holds[from] * decay;
    peaks[to] = peaks[from];
  };
  const [behind, decays] = [new Int32Array(domain.count), new Float32Array(domain.count)];
  [dz, dx, dy].forEach((widths, axis) => {
    const [dk, di, dj] = [0, 1, 2].map((other) => Number(other === axis));
    forEachCell(domain, (cell, i, j, k) => {
      const place = di * i + dj * j + dk * k;
      behind[cell] = place > 0 ? rockIndex(domain, i - di, j - dj, k - dk) : -1;
      decays[cell] = Math.exp(-(widths[place] + widths[place - 1]) / (2 * PEAK_REACH * depth));
    });
    for (let cell = 0; cell < domain.count; cell++) if (behind[cell] >= 0) pass(behind[cell], cell, decays[cell]);
    for (let cell = domain.count - 1; cell >= 0; cell--) if (behind[cell] >= 0) pass(cell, behind[cell], decays[cell]);
  });
  const slopes = localVariance(pool, domain, sizes);
  return peaks.map((peak, cell) => (Math.sqrt(slopes[cell]) * depth < PLATEAU * sizes[cell] * width ? cell : peak));
}

/** From the volume at each fraction: the fraction above which cells, if filled, would hold the mass of them all. */
function thresholdOf(volumes: Float64Array): number {
  let mass = volumes.reduce((sum, volume, bin) => (bin > HALO * BINS ? sum + (volume * bin) / BINS : sum), 0);
  let bin = BINS;
  while (bin > 0 && (mass -= volumes[bin]) > 0) bin--;
  return Math.max(LEAST_THRESHOLD, Math.min(MOST_THRESHOLD, bin / BINS));
}

export class UnitMixture {
  /** The row of the unit nearest the background. */
  private readonly host: number;
  /** For each property, as departures from the host over the greatest unit's. */
  private readonly anomalies: Float32Array[];
  private readonly means: number[][];
  private readonly variances: number[][];
  /** Each unit's distance from the host. */
  private readonly sizes: number[];
  private readonly peaks: Int32Array;
  /** By unit and layer. A model is softer at depth, and one threshold would cut off a body's root. */
  private readonly thresholds: number[][];
  private readonly layers: Uint16Array;
  private readonly probabilities: Float64Array;

  /** By row of the table: whether a cell is in a body where that unit is logged. */
  private readonly inLoggedBody: Uint8Array[] = [];

  /** `logged` has the row of the unit in each cell that a log passes through. */
  constructor(pool: Pool, domain: Domain, properties: readonly GuidedModel[], logged: ReadonlyMap<number, number>) {
    const rows = [...properties[0].means.keys()];
    const scales = properties.map(({ means }) => peakOf(means));
    const distances = rows.map((row) => Math.hypot(...properties.map(({ means }, p) => means[row] / scales[p])));
    const host = (this.host = distances.indexOf(Math.min(...distances)));
    this.anomalies = properties.map(({ model, means }, p) => model.map((value) => (value - means[host]) / scales[p]));
    this.means = properties.map(({ means }, p) => means.map((mean) => (mean - means[host]) / scales[p]));
    this.variances = properties.map(({ deviations }, p) => deviations.map((sd) => (sd / scales[p]) ** 2));
    this.sizes = rows.map((row) => Math.hypot(...this.means.map((own) => own[row])));
    this.peaks = peaksOf(pool, domain, this.anomalies);
    this.markLoggedBodies(domain, logged);
    this.probabilities = new Float64Array(rows.length);
    this.layers = new Uint16Array(domain.count);
    forEachCell(domain, (cell, _, __, k) => (this.layers[cell] = k));
    const histograms = rows.map(() => domain.mesh.dz.map(() => new Float64Array(BINS + 1)));
    relativeVolumes(domain).forEach((volume, cell) => {
      const shares = this.unitsAtPeak(cell);
      for (const row of rows)
        histograms[row][this.layers[cell]][Math.round(BINS * this.fractionOf(row, cell))] += volume * shares[row];
    });
    this.thresholds = histograms.map((layers) => layers.map(thresholdOf));
  }

  /** By row of the table. The array is reused. */
  at(cell: number): Float64Array {
    const probabilities = this.unitsAtPeak(cell);
    let total = 0;
    for (let row = 0; row < probabilities.length; row++) {
      const excess = this.fractionOf(row, cell) / this.thresholds[row][this.layers[cell]] - 1;
      total += probabilities[row] *= Math.max(0, Math.min(1, 0.5 + excess / (2 * RAMP)));
    }
    probabilities[this.host] = 1 - total;
    return probabilities;
  }

  /** A logged unit's body is the cells connected to the log that lie over halfway to that unit. */
  private markLoggedBodies(domain: Domain, logged: ReadonlyMap<number, number>): void {
    const { mesh, count } = domain;
    for (const row of new Set(logged.values())) {
      const fractions = new Float32Array(count).map((_, cell) => this.fractionOf(row, cell));
      const values = toWholeMesh(domain, fractions, new Float32Array(cellCount(mesh)));
      const marks = (this.inLoggedBody[row] = new Uint8Array(count));
      for (const body of connectedCells({ mesh, values }, 0.5)) {
        const own = Array.from(body, (cell) => rockIndex(domain, ...indicesOf(mesh, cell)));
        if (own.some((cell) => logged.get(cell) === row)) for (const cell of own) marks[cell] = 1;
      }
    }
  }

  /** How far a cell lies from the host toward a unit, from 0 to 1. */
  private fractionOf(row: number, cell: number): number {
    let [along, length] = [0, 0];
    for (let p = 0; p < this.means.length; p++) {
      along += this.anomalies[p][cell] * this.means[p][row];
      length += this.means[p][row] ** 2;
    }
    return Math.max(0, Math.min(1, along / length)) || 0;
  }

  /** The probability of each unit but the host at a cell's peak. */
  private unitsAtPeak(cell: number): Float64Array {
    const { anomalies, means, variances, probabilities } = this;
    const peak = this.peaks[cell];
    let [greatest, total, square] = [-Infinity, 0, 0];
    for (const values of anomalies) square += values[peak] ** 2;
    for (let row = 0; row < probabilities.length; row++) {
      // (a − b)²/(a·b) is nearly ln²(a/b).
      const traded = PEAK_ERROR ** 2 * Math.sqrt(square) * this.sizes[row];
      let deviance = row === this.host ? Infinity : this.inLoggedBody[row]?.[peak] ? -2 * Math.log(LOGGED_ODDS) : 0;
      for (let p = 0; p < means.length; p++)
        deviance += (anomalies[p][peak] - means[p][row]) ** 2 / (variances[p][row] + traded);
      greatest = Math.max(greatest, (probabilities[row] = -deviance / 2));
    }
    for (let row = 0; row < probabilities.length; row++)
      total += probabilities[row] = Math.exp(probabilities[row] - greatest);
    for (let row = 0; row < probabilities.length; row++) probabilities[row] /= total;
    return probabilities;
  }
}
