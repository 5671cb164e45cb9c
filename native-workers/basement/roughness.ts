// The prior on the floor: Σ (slope·|∇d|² + curvature·|∇∇d|²)/variance over the nodes, in node units, which is a thin
// plate under tension. The variance is relative, and local. A fault takes out the differences that cross it.
import type { Random } from '#engine/base/random';
import type { GridShape } from '#engine/geometry/level-grid';

export interface FloorPrior {
  readonly slope: number;
  readonly curvature: number;
  readonly variances: Float64Array;
}

/** What is left of a difference across a fault, so that a block that faults enclose still has a depth. */
const ACROSS_FAULT = 1e-3;
/** The weight of an outward slope in the padding, over that of a curvature. */
const LEVEL_PADDING = 1;

/** Three-point differences are written with a fourth point of no weight. */
interface Difference {
  readonly kind: 'slope' | 'curvature';
  readonly offsets: readonly number[];
  readonly factors: readonly number[];
  /** By the node at its south-west: 1, less across a fault, and 0 where it would leave the grid. */
  readonly shares: Float64Array;
}

export function differencesOf({ columns, rows }: GridShape, cuts: Uint8Array, padding: number): Difference[] {
  const difference = (
    kind: Difference['kind'],
    points: number[][],
    factors: number[],
    isCut: (node: number) => number,
  ) => {
    const [wide, long] = [0, 1].map((axis) => Math.max(...points.map((point) => point[axis])));
    const shares = new Float64Array(cuts.length).map((_, node) =>
      (node % columns) + wide >= columns || Math.floor(node / columns) + long >= rows
        ? 0
        : isCut(node)
          ? ACROSS_FAULT
          : 1,
    );
    return { kind, offsets: points.map(([i, j]) => j * columns + i), factors, shares };
  };
  const [east, north] = [(node: number) => cuts[node] & 1, (node: number) => cuts[node] & 2];
  const twist = Math.SQRT2;
  // Beyond the stations the floor is held nearly level, or it would trade against the depth at their edge.
  const outward = (slope: Difference, placeOf: (node: number) => number, count: number): Difference => {
    const isBeyond = (place: number) => place < padding || place >= count - padding - 1;
    return {
      ...slope,
      kind: 'curvature',
      shares: slope.shares.map((share, node) => (isBeyond(placeOf(node)) ? LEVEL_PADDING * share : 0)),
    };
  };
  // prettier-ignore
  const plate = [
    difference('slope', [[0, 0], [1, 0], [0, 0], [0, 0]], [-1, 1, 0, 0], east),
    difference('slope', [[0, 0], [0, 1], [0, 0], [0, 0]], [-1, 1, 0, 0], north),
    difference('curvature', [[0, 0], [1, 0], [2, 0], [1, 0]], [1, -2, 1, 0], (node) => east(node) | east(node + 1)),
    difference('curvature', [[0, 0], [0, 1], [0, 2], [0, 1]], [1, -2, 1, 0], (node) => north(node) | north(node + columns)),
    difference('curvature', [[0, 0], [1, 0], [0, 1], [1, 1]], [twist, -twist, -twist, twist], (node) => cuts[node] | north(node + 1) | east(node + columns)),
  ];
  return [
    ...plate,
    outward(plate[0], (node) => node % columns, columns),
    outward(plate[1], (node) => Math.floor(node / columns), rows),
  ];
}

/** Each node's share of Σ|∇d|² and of Σ|∇∇d|². */
export function squaresOf(differences: readonly Difference[], depths: Float64Array) {
  const squares = { slope: depths.map(() => 0), curvature: depths.map(() => 0) };
  for (const { kind, offsets, factors, shares } of differences) {
    const [[, b, c, d], [p, q, r, s], out] = [offsets, factors, squares[kind]];
    for (let node = 0; node < depths.length; node++) {
      if (shares[node] === 0) continue;
      const value = p * depths[node] + q * depths[node + b] + r * depths[node + c] + s * depths[node + d];
      const quarter = (shares[node] * value * value) / 4;
      out[node] += quarter;
      out[node + b] += quarter;
      out[node + c] += quarter;
      out[node + d] += quarter;
    }
  }
  return squares;
}

/** The prior's precision matrix Q. */
export class Roughness {
  private readonly terms: (Difference & { readonly weights: Float64Array })[];

  constructor(differences: readonly Difference[], prior: FloorPrior) {
    const { variances } = prior;
    this.terms = differences.map((term) => {
      const [, b, c, d] = term.offsets;
      const weights = term.shares.map(
        (share, node) =>
          share &&
          (4 * share * prior[term.kind]) /
            (variances[node] + variances[node + b] + variances[node + c] + variances[node + d]),
      );
      return { ...term, weights };
    });
  }

  /** Adds Q·x to `out`. */
  addProduct(x: Float64Array, out: Float64Array): Float64Array {
    for (const { offsets, factors, weights } of this.terms) {
      const [[, b, c, d], [p, q, r, s]] = [offsets, factors];
      for (let node = 0, end = x.length - Math.max(b, c, d); node < end; node++) {
        const value = weights[node] * (p * x[node] + q * x[node + b] + r * x[node + c] + s * x[node + d]);
        out[node] += p * value;
        out[node + b] += q * value;
        out[node + c] += r * value;
        out[node + d] += s * value;
      }
    }
    return out;
  }

  /** Adds a random vector whose covariance is Q. */
  addNoise(random: Random, out: Float64Array): void {
    for (const { offsets, factors, weights } of this.terms) {
      weights.forEach((weight, node) => {
        if (weight === 0) return;
        // Each node sums many of these, so a uniform one of unit variance serves, and is quicker.
        const value = Math.sqrt(12 * weight) * (random.uniform() - 0.5);
        for (let point = 0; point < 4; point++) out[node + offsets[point]] += factors[point] * value;
      });
    }
  }
}
