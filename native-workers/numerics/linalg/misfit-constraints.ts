// The constraints ‖A x − b‖ ≤ radius, one for each group of rows, as they enter a dual problem: Σ radius·‖y‖.
import type { Span } from './operator';
import { addScaled, dot, norm } from './vectors';

/**
 * An inactive constraint has y = 0, where ‖y‖ has no derivative. So ‖y‖ is replaced by √(‖y‖² + ε²), with ε this
 * fraction of the whole dual's norm.
 */
const SMOOTHING = 0.01;
/** ε is updated only when it is off by this factor, since each update changes the objective. */
const SMOOTHING_STEP = 3;

export class MisfitConstraints {
  private smoothing = 0;

  constructor(
    private readonly groups: readonly Span[],
    private readonly radii: ArrayLike<number>,
  ) {}

  private parts = (vector: Float64Array) => this.groups.map(({ start, end }) => vector.subarray(start, end));

  norms = (vector: Float64Array) => this.parts(vector).map((part) => norm(part));

  /** The greatest of the groups' norms, each over its radius. */
  maxRatio = (vector: Float64Array) => Math.max(...this.norms(vector).map((length, i) => length / this.radii[i]));

  /** Σ radius·‖y‖. */
  support = (y: Float64Array) => this.norms(y).reduce((sum, length, i) => sum + this.radii[i] * length, 0);

  /** The descent direction at y = 0: minus the residual, in the groups that do not fit. */
  descend(residual: Float64Array, out: Float64Array): void {
    const outs = this.parts(out.fill(0));
    this.parts(residual).forEach((part, i) => norm(part) > this.radii[i] && addScaled(outs[i], -1, part));
  }

  /** Returns whether ε changed. */
  updateSmoothing(y: Float64Array): boolean {
    const wanted = this.groups.length > 1 ? SMOOTHING * norm(y) : 0;
    const isOff = wanted > SMOOTHING_STEP * this.smoothing || this.smoothing > SMOOTHING_STEP * wanted;
    if (isOff) this.smoothing = wanted;
    return isOff;
  }

  addGradient(y: Float64Array, out: Float64Array): void {
    const outs = this.parts(out);
    this.parts(y).forEach((part, i) =>
      addScaled(outs[i], this.radii[i] / (Math.sqrt(dot(part, part) + this.smoothing ** 2) || 1), part),
    );
  }

  /** The slope and curvature at y + size·direction, for any size. */
  along(y: Float64Array, direction: Float64Array): (size: number) => { slope: number; curvature: number } {
    const directions = this.parts(direction);
    const sums = this.parts(y).map((part, i) => [
      dot(part, part) + this.smoothing ** 2,
      dot(part, directions[i]),
      dot(directions[i], directions[i]),
    ]);
    return (size) => {
      let [slope, curvature] = [0, 0];
      sums.forEach(([yy, yp, pp], i) => {
        const length = Math.sqrt(yy + 2 * size * yp + size * size * pp);
        slope += length > 0 ? (this.radii[i] * (yp + size * pp)) / length : this.radii[i] * Math.sqrt(pp);
        curvature += length > 0 ? (this.radii[i] * (yy * pp - yp * yp)) / length ** 3 : 0;
      });
      return { slope, curvature };
    };
  }
}
