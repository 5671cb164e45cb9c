// Q = D·C·D over the rock cells. C is a stationary correlation, applied by FFT on a regular lattice of which each cell
// takes the nearest node. So Q is a true covariance on any mesh and under any terrain.
import type { Random } from '#engine/base/random';
import { forEachCell, type Domain } from '#engine/geometry/domain';
import { coreOf, total, type IndexRange, type Mesh } from '#engine/geometry/mesh';
import { fastLength } from '#engine/numerics/fft';
import type { Covariance } from '#engine/numerics/hybrid/generalized-golub-kahan';
import type { CellVector } from '#engine/numerics/linalg/operator';
import { tridiagonalEigen } from '#engine/numerics/linalg/tridiagonal-eigen';
import { addScaled, dot, multiply, norm, scale } from '#engine/numerics/linalg/vectors';
import { orientationAxes } from '../orientation';
import type { Correlation } from './correlation';
import { PeriodicFilter, type Shape } from './periodic-filter';

export interface Variogram {
  readonly correlation: Correlation;
  /** In metres: east, north and down, or else along the orientation's axes. */
  readonly lengths: readonly number[];
  readonly orientation?: readonly number[] | null;
  /** The least spacing of the lattice in metres, where less detail than the mesh's will do. */
  readonly finest?: number;
}

/** Cells of the padding lie at most this many nodes apart, so that correlation stretches with them. */
const WIDEST_GAP = 3;
/** A correlation this small may wrap round the lattice. */
const NEGLIGIBLE = 1e-4;
/** Samples are drawn by FFT if the embedding's negative eigenvalues come to less than this share of the variance. */
const TOLERATED = 0.005;
const ROOT_STEPS = 50;

function axisOf(widths: readonly number[], [start, end]: IndexRange, finest: number) {
  const core = widths.slice(start, end);
  const own = Math.max(Math.min(...core), total(core) / (2 * core.length));
  const spacing = Math.max(own, finest);
  let place = 0;
  const nodes = widths.map((width, i) => {
    const gap = i === 0 ? 0 : (width + widths[i - 1]) / 2 / spacing;
    return Math.round((place += i > start && i < end ? gap : Math.min(gap, WIDEST_GAP)));
  });
  return { spacing, nodes, count: nodes.at(-1)! + 1 };
}

export function latticeOf(mesh: Mesh, { correlation, lengths, orientation, finest = 0 }: Variogram) {
  const { dx, dy, dz } = mesh;
  const axes = [axisOf(dx, coreOf(dx), finest), axisOf(dy, coreOf(dy), finest), axisOf(dz, [0, dz.length], finest)];
  const [strike, dip, plunge = 0] = orientation ?? [90, 0];
  const directions = orientationAxes([strike, dip, plunge], mesh);
  let reach = 1;
  while (reach < 1e3 && correlation(reach) > NEGLIGIBLE) reach *= 1.1;
  const period = axes.map(({ spacing, count }, axis) => {
    const length = Math.hypot(...directions.map((direction, i) => lengths[i] * direction[axis]));
    const nodes = Math.min(count - 1, Math.ceil((reach * length) / spacing));
    return fastLength(count + nodes);
  });
  return { axes, directions, period: period as unknown as Shape };
}

export class LatticeCovariance implements Covariance {
  private readonly period: Shape;
  private readonly shape: Shape;
  private readonly nodes: Int32Array;
  private readonly filter: PeriodicFilter;
  private readonly gains: Float64Array;
  private readonly values: Float64Array;
  /** Whether the embedding has a square root. */
  private readonly hasRoot: boolean;
  private rootGains?: Float64Array;

  /** `deviations` are D. */
  constructor(
    domain: Domain,
    variogram: Variogram,
    readonly deviations: Float64Array,
  ) {
    const { axes, directions, period } = latticeOf(domain.mesh, variogram);
    const [east, north, down] = axes;
    [this.period, this.shape] = [period, [east.count, north.count, down.count]];
    this.values = new Float64Array(east.count * north.count * down.count);
    this.nodes = new Int32Array(domain.count);
    forEachCell(domain, (cell, i, j, k) => {
      this.nodes[cell] = (north.nodes[j] * east.count + east.nodes[i]) * down.count + down.nodes[k];
    });

    const [xs, ys, zs] = period.map((size, axis) =>
      Array.from({ length: size }, (_, i) => axes[axis].spacing * (2 * i <= size ? i : i - size)),
    );
    const [a, b, c] = directions.map((direction, i) => direction.map((part) => part / variogram.lengths[i]));
    const kernel = new Float64Array(period[0] * period[1] * period[2]);
    let at = 0;
    for (const y of ys) {
      for (const x of xs) {
        for (const z of zs) {
          const along = a[0] * x + a[1] * y + a[2] * z;
          const downDip = b[0] * x + b[1] * y + b[2] * z;
          const across = c[0] * x + c[1] * y + c[2] * z;
          kernel[at++] = variogram.correlation(Math.sqrt(along * along + downDip * downDip + across * across));
        }
      }
    }
    this.filter = new PeriodicFilter(period);
    this.gains = this.filter.gainsOf(kernel);
    const deficit = this.gains.reduce((sum, gain, i) => (gain < 0 ? sum - gain * this.filter.multiplicity(i) : sum), 0);
    this.hasRoot = deficit < TOLERATED * kernel.length;
  }

  apply(x: CellVector, out: Float64Array): void {
    multiply(x, this.deviations, out);
    this.correlate(out, out);
    multiply(out, this.deviations, out);
  }

  /** Writes a draw from N(0, Q). It is made from `dimension` standard normal numbers, whose squares sum to `energy`. */
  draw(random: Random, out: Float64Array): { dimension: number; energy: number } {
    const { period, shape, values, nodes } = this;
    const noise = new Float64Array(this.hasRoot ? period[0] * period[1] * period[2] : out.length);
    for (let i = 0; i < noise.length; i++) noise[i] = random.normal();
    if (this.hasRoot) {
      this.rootGains ??= this.gains.map((gain) => Math.sqrt(Math.max(0, gain)));
      this.filter.apply(noise, period, this.rootGains, values, shape);
      for (let cell = 0; cell < out.length; cell++) out[cell] = values[nodes[cell]];
    } else this.lanczosRoot(noise, out);
    multiply(out, this.deviations, out);
    return { dimension: noise.length, energy: dot(noise, noise) };
  }

  /** out = √C·x, by Lanczos' method. */
  lanczosRoot(x: Float64Array, out: Float64Array): void {
    const [basis, diagonal, offDiagonal] = [[] as Float32Array[], [] as number[], [] as number[]];
    let [previous, current, next] = [new Float64Array(x.length), x.slice(), new Float64Array(x.length)];
    for (let length = norm(x); ; offDiagonal.push(length)) {
      scale(current, 1 / length);
      basis.push(Float32Array.from(current));
      this.correlate(current, next);
      addScaled(next, -length, previous);
      diagonal.push(dot(current, next));
      addScaled(next, -diagonal.at(-1)!, current);
      [previous, current, next] = [current, next, previous];
      length = norm(current);
      if (basis.length === ROOT_STEPS || length < 1e-9 * diagonal[0]) break;
    }
    const eigen = tridiagonalEigen(diagonal, offDiagonal);
    const shares = new Float64Array(basis.length);
    shares[0] = norm(x);
    eigen.toEigen(shares);
    eigen.values.forEach((value, i) => (shares[i] *= Math.sqrt(Math.max(0, value))));
    eigen.fromEigen(shares);
    out.fill(0);
    basis.forEach((vector, i) => vector.forEach((value, cell) => (out[cell] += shares[i] * value)));
  }

  private correlate(x: Float64Array, out: Float64Array): void {
    const { values, nodes, shape } = this;
    values.fill(0);
    for (let cell = 0; cell < x.length; cell++) values[nodes[cell]] += x[cell];
    this.filter.apply(values, shape, this.gains, values, shape);
    for (let cell = 0; cell < x.length; cell++) out[cell] = values[nodes[cell]];
  }
}
