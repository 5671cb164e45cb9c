// All that is solved for beside the floor, and in which the data are linear: a polynomial, a level for each further
// survey, and a smooth field. They are eliminated, so that the floor meets only what they leave.
import type { Random } from '#engine/base/random';
import { rangeOf, type Plan } from '#engine/geometry/points';
import { BandMatrix } from '#engine/numerics/linalg/banded';
import { CholeskyFactor } from '#engine/numerics/linalg/cholesky';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';

/** A Matérn field of smoothness 1. Its correlation is 0.14 at `range` metres. */
export interface SmoothPrior {
  readonly deviation: number;
  readonly range: number;
}

const [KNOTS_PER_RANGE, MIN_KNOTS, MAX_KNOTS] = [6, 10, 56];

/** Quadratic B-splines, whose coefficients have the precision (κ² − ∇²)² of Lindgren, Rue and Lindström (2011). */
export class SmoothField {
  private readonly columns: number;
  private readonly rows: number;
  private readonly corners: Int32Array;
  /** Three to the east and three to the north, for each station. */
  private readonly splines: Float64Array;
  private readonly prior: BandMatrix;

  constructor({ x, y }: Plan, { deviation, range }: SmoothPrior) {
    const [[west, east], [south, north]] = [rangeOf(x), rangeOf(y)];
    const length = Math.max(east - west, north - south);
    const step = Math.min(Math.max(range / KNOTS_PER_RANGE, length / MAX_KNOTS), length / MIN_KNOTS);
    const [columns, rows] = [east - west, north - south].map((span) => Math.floor(span / step) + 3);
    [this.columns, this.rows] = [columns, rows];
    this.corners = new Int32Array(x.length);
    this.splines = new Float64Array(6 * x.length);
    for (let i = 0; i < x.length; i++) {
      const places = [(x[i] - west) / step, (y[i] - south) / step];
      this.corners[i] = Math.floor(places[1]) * columns + Math.floor(places[0]);
      places.forEach((place, axis) => {
        const t = place % 1;
        this.splines.set([(1 - t) ** 2 / 2, 0.5 + t - t * t, (t * t) / 2], 6 * i + 3 * axis);
      });
    }

    const kappaSquared = 8 * (step / range) ** 2;
    this.prior = this.emptyMatrix();
    for (let knot = 0; knot < columns * rows; knot++) {
      const [i, j] = [knot % columns, Math.floor(knot / columns)];
      const around = [j > 0 && -columns, i > 0 && -1, 0, i < columns - 1 && 1, j < rows - 1 && columns].filter(
        (offset) => offset !== false,
      );
      // A Robin condition keeps the variance from doubling at the edges.
      const centre = kappaSquared + around.length - 1 + (5 - around.length) * 0.7 * Math.sqrt(kappaSquared);
      this.prior.addOuterProduct(
        around.map((offset) => knot + offset),
        around.map((offset) => (offset === 0 ? centre : -1)),
        1 / (4 * Math.PI * kappaSquared * deviation ** 2),
      );
    }
  }

  /** A function that gives the most probable field for data of these precisions. */
  fitter(precisions: Float64Array): (data: Float64Array, out: Float64Array) => void {
    const { columns, corners, splines } = this;
    const normal = this.emptyMatrix();
    normal.values.set(this.prior.values);
    const [places, entries] = [new Int32Array(9), new Float64Array(9)];
    for (let i = 0; i < corners.length; i++) {
      for (let k = 0; k < 9; k++) {
        places[k] = corners[i] + Math.floor(k / 3) * columns + (k % 3);
        entries[k] = splines[6 * i + (k % 3)] * splines[6 * i + 3 + Math.floor(k / 3)];
      }
      normal.addOuterProduct(places, entries, precisions[i]);
    }
    normal.factorize();
    const knots = new Float64Array(normal.size);
    return (data, out) => {
      knots.fill(0);
      for (let i = 0; i < corners.length; i++) {
        for (let row = 0, at = corners[i]; row < 3; row++, at += columns) {
          const value = precisions[i] * data[i] * splines[6 * i + 3 + row];
          for (let k = 0; k < 3; k++) knots[at + k] += value * splines[6 * i + k];
        }
      }
      this.evaluate(normal.backward(normal.forward(knots)), out);
    };
  }

  draw(random: Random): Float64Array {
    const factor = this.emptyMatrix();
    factor.values.set(this.prior.values);
    const knots = factor.factorize().backward(new Float64Array(factor.size).map(() => random.normal()));
    return this.evaluate(knots, new Float64Array(this.corners.length));
  }

  private emptyMatrix(): BandMatrix {
    return new BandMatrix(this.columns * this.rows, 2 * this.columns + 2);
  }

  private evaluate(knots: Float64Array, out: Float64Array): Float64Array {
    const { columns, corners, splines } = this;
    for (let i = 0; i < corners.length; i++) {
      let sum = 0;
      for (let row = 0, at = corners[i], s = 6 * i; row < 3; row++, at += columns)
        sum +=
          splines[s + 3 + row] *
          (splines[s] * knots[at] + splines[s + 1] * knots[at + 1] + splines[s + 2] * knots[at + 2]);
      out[i] = sum;
    }
    return out;
  }
}

export class Regional {
  private readonly fitSmooth?: ReturnType<SmoothField['fitter']>;
  private readonly smoothPart: Float64Array;
  /** What the smooth field leaves of each term, times the precisions. */
  private readonly weighted: Float64Array[];
  private readonly factor: CholeskyFactor;

  constructor(
    private readonly precisions: Float64Array,
    terms: readonly Float64Array[],
    smooth?: SmoothField,
  ) {
    this.fitSmooth = smooth?.fitter(precisions);
    this.smoothPart = new Float64Array(precisions.length);
    this.weighted = terms.map((field) => this.withoutSmooth(field, field.slice()));
    this.factor = new CholeskyFactor(
      terms.map((field) => Float64Array.from(this.weighted, (other) => dot(field, other))),
    );
  }

  /** Writes what the best regional leaves of the data, times their precisions. */
  weigh(data: Float64Array, out: Float64Array): void {
    const coefficients = this.factor.solve(Float64Array.from(this.weighted, (term) => dot(term, data)));
    this.withoutSmooth(data, out);
    this.weighted.forEach((term, i) => addScaled(out, -coefficients[i], term));
  }

  private withoutSmooth(data: Float64Array, out: Float64Array): Float64Array {
    const { precisions, smoothPart } = this;
    this.fitSmooth?.(data, smoothPart);
    for (let i = 0; i < out.length; i++) out[i] = precisions[i] * (data[i] - smoothPart[i]);
    return out;
  }
}
