// A multilevel preconditioner for the floor's normal equations. It splits a field into octaves by a Laplacian pyramid
// (Burt and Adelson 1983), and divides each by the local stiffness in that octave, so that one preconditioner serves
// shallow and deep floors, gaps in the survey, and the ground around wells.
import type { GridShape } from '#engine/geometry/level-grid';
import type { LocalData, LocalSpectrum } from './local-spectrum';
import type { FloorPrior } from './roughness';

/** Interpolation by quadratic B-splines from a grid of half as many nodes each way, and its transpose. */
class Halving {
  readonly columns: number;
  readonly rows: number;
  /** For each coarse node, 1 over the sum of its weights. */
  readonly norms: Float64Array;
  private readonly between: Float64Array;

  constructor(private readonly fine: Pick<GridShape, 'columns' | 'rows'>) {
    [this.columns, this.rows] = [(fine.columns + 1) >> 1, (fine.rows + 1) >> 1];
    this.between = new Float64Array(fine.columns * this.rows);
    const sums = new Float64Array(this.columns * this.rows);
    this.gather(new Float64Array(fine.columns * fine.rows).fill(1), sums);
    this.norms = sums.map((sum) => 1 / sum);
  }

  gather(fine: Float64Array, coarse: Float64Array): void {
    const { between, columns, rows } = this;
    const width = this.fine.columns;
    between.fill(0);
    for (let j = 0; j < this.fine.rows; j++) {
      const [near, far] = [width * (j >> 1), width * Math.min(rows - 1, Math.max(0, (j >> 1) + (j & 1 ? 1 : -1)))];
      for (let i = 0; i < width; i++) {
        between[near + i] += 0.75 * fine[j * width + i];
        between[far + i] += 0.25 * fine[j * width + i];
      }
    }
    coarse.fill(0);
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < width; i++) {
        coarse[j * columns + (i >> 1)] += 0.75 * between[j * width + i];
        coarse[j * columns + Math.min(columns - 1, Math.max(0, (i >> 1) + (i & 1 ? 1 : -1)))] +=
          0.25 * between[j * width + i];
      }
    }
  }

  /** Adds to `fine`. */
  interpolate(coarse: Float64Array, fine: Float64Array): void {
    const { between, columns, rows } = this;
    const width = this.fine.columns;
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < width; i++) {
        const far = Math.min(columns - 1, Math.max(0, (i >> 1) + (i & 1 ? 1 : -1)));
        between[j * width + i] = 0.75 * coarse[j * columns + (i >> 1)] + 0.25 * coarse[j * columns + far];
      }
    }
    for (let j = 0; j < this.fine.rows; j++) {
      const [near, far] = [width * (j >> 1), width * Math.min(rows - 1, Math.max(0, (j >> 1) + (j & 1 ? 1 : -1)))];
      for (let i = 0; i < width; i++) fine[j * width + i] += 0.75 * between[near + i] + 0.25 * between[far + i];
    }
  }

  mean(fine: Float64Array): Float64Array {
    const coarse = new Float64Array(this.norms.length);
    this.gather(fine, coarse);
    return coarse.map((sum, node) => sum * this.norms[node]);
  }
}

interface Level {
  readonly inverses: Float64Array;
  readonly coarser?: { readonly halving: Halving; readonly work: Float64Array[]; readonly level: Level };
}

/** The variance of one interpolation's weights, in nodes². */
const SPREAD = 0.75;

/** `holds` is the precision that wells and bounds give each node. The function writes M⁻¹·residual. */
export function preconditionerOf(
  shape: GridShape,
  spectrum: LocalSpectrum,
  local: LocalData,
  prior: FloorPrior,
  holds: Float64Array,
) {
  const { wavenumbers, areas, laplacians } = spectrum;
  const information = new Float64Array(areas.length);

  function levelOf(size: Pick<GridShape, 'columns' | 'rows'>, stride: number, fields: Float64Array[]): Level {
    const [separations, precisions, contrasts, weights, held] = fields;
    const halving = Math.max(size.columns, size.rows) > 2 ? new Halving(size) : undefined;
    // The power that this octave's basis functions have in each ring.
    const powers = wavenumbers.map((k, ring) => {
      const passed = halving ? 1 - Math.exp(-SPREAD * (k * stride) ** 2) : 1;
      return areas[ring] * Math.exp((-SPREAD * k * k * (stride * stride - 1)) / 3) * passed ** 2;
    });
    const total = powers.reduce((a, b) => a + b);
    const stiffness = laplacians.reduce(
      (sum, one, ring) => sum + powers[ring] * one * (prior.slope + prior.curvature * one),
      0,
    );
    const inverses = held.map((hold, node) => {
      spectrum.information(separations[node], precisions[node], contrasts[node], information);
      let sum = stiffness * weights[node];
      for (let ring = 0; ring < powers.length; ring++) sum += powers[ring] * information[ring];
      return 1 / (stride * stride * (sum / total + hold));
    });
    if (!halving) return { inverses };
    const level = levelOf(
      halving,
      2 * stride,
      fields.map((field) => halving.mean(field)),
    );
    return { inverses, coarser: { halving, level, work: [0, 1, 2].map(() => halving.norms.slice()) } };
  }

  function apply({ inverses, coarser }: Level, residual: Float64Array, out: Float64Array): void {
    out.set(residual);
    if (!coarser) return inverses.forEach((inverse, node) => (out[node] *= inverse));
    const {
      halving,
      level,
      work: [gathered, solved, mean],
    } = coarser;
    const { norms } = halving;
    halving.gather(residual, gathered);
    for (let node = 0; node < mean.length; node++) mean[node] = -norms[node] * gathered[node];
    halving.interpolate(mean, out);
    for (let node = 0; node < out.length; node++) out[node] *= inverses[node];
    apply(level, gathered, solved);
    halving.gather(out, mean);
    for (let node = 0; node < mean.length; node++) solved[node] -= norms[node] * mean[node];
    halving.interpolate(solved, out);
  }

  const weights = prior.variances.map((variance) => 1 / variance);
  const finest = levelOf(shape, 1, [local.separations, local.precisions, local.contrasts, weights, holds]);
  return (residual: Float64Array, out: Float64Array) => apply(finest, residual, out);
}
