// The SVD of a small dense matrix, and Tikhonov solutions from it. Its callers are synchronous, so a matrix library
// could not be loaded lazily, and ml-matrix takes about 30 ms to load.
import { combine, unitVector, type Basis } from './basis';
import { leadingOrder, type SmallProblem } from './spectrum';
import { addScaled, dot, norm } from './vectors';

const MAX_SWEEPS = 40;

function rotate(a: Float64Array, b: Float64Array, cos: number, sin: number): void {
  for (let i = 0; i < a.length; i++) {
    const first = a[i];
    a[i] = cos * first - sin * b[i];
    b[i] = sin * first + cos * b[i];
  }
}

/** One-sided Jacobi rotations, on a matrix given by columns. Zero singular values are left out. */
export function jacobiSvd(columns: Basis) {
  const left = columns.map((column) => column.slice());
  const right = columns.map((_, i) => unitVector(columns.length, i));
  for (let sweep = 0, hasRotated = true; hasRotated && sweep < MAX_SWEEPS; sweep++) {
    hasRotated = false;
    for (let i = 0; i < left.length; i++) {
      for (let j = i + 1; j < left.length; j++) {
        const [ii, jj, ij] = [dot(left[i], left[i]), dot(left[j], left[j]), dot(left[i], left[j])];
        if (!(Math.abs(ij) > 1e-14 * Math.sqrt(ii * jj))) continue;
        hasRotated = true;
        const ratio = (jj - ii) / (2 * ij);
        const tan = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(1, ratio));
        const cos = 1 / Math.hypot(1, tan);
        rotate(left[i], left[j], cos, cos * tan);
        rotate(right[i], right[j], cos, cos * tan);
      }
    }
  }
  const lengths = Float64Array.from(left, norm);
  const order = leadingOrder(lengths, 1e-14);
  return {
    sigma: Float64Array.from(order, (place) => lengths[place]),
    left: order.map((place) => left[place].map((value) => value / lengths[place])),
    right: order.map((place) => right[place]),
  };
}

/** min ‖H z − c‖² + α²‖z‖², for a small H given by columns. `outside` is the squared misfit that no z can change. */
export function projectDense(columns: Basis, c: Float64Array, outside = 0) {
  const svd = jacobiSvd(columns);
  const { sigma, left, right } = svd;
  const coefficients = Float64Array.from(left, (vector) => dot(vector, c));
  const rest = c.slice();
  left.forEach((vector, i) => addScaled(rest, -coefficients[i], vector));
  const problem: SmallProblem = {
    sigma,
    coefficients,
    leftover: outside + dot(rest, rest),
    dimension: sigma.length + 1,
    coordinates: (alpha, kept = sigma.length) =>
      combine(
        right,
        sigma.subarray(0, kept).map((value, i) => (value * coefficients[i]) / (value * value + alpha * alpha)),
        new Float64Array(columns.length),
      ),
  };
  return { ...svd, ...problem };
}
