// The closed-form field of a uniform ellipsoid (Clark, Saul and Emerson 1986). In its own axes,
// with semi-axes aᵢ, U = ∫dV/r, and λ the greatest root of Σ xᵢ²/(aᵢ² + λ) = 1, or 0 inside:
// ∂U/∂xᵢ = −V·xᵢ·Dᵢ,  Dᵢ = R_D(aⱼ² + λ, aₖ² + λ, aᵢ² + λ)
import { dot3, type Vector3 } from '#engine/geometry/convex-solid';
import type { Points } from '#engine/geometry/points';
import type { Derivatives } from './polyhedron';

export interface Ellipsoid {
  readonly centre: Vector3;
  /** Unit vectors at right angles, and the semi-axis along each. */
  readonly axes: readonly Vector3[];
  readonly radii: readonly number[];
}

/** Fixed, so that the field is smooth in the body's size. Each step quarters the spread of the arguments' logarithms. */
const DUPLICATIONS = 9;
const ROOT_STEPS = 60;

/** Carlson's integral R_D, with each of the arguments last in turn, by his duplication theorem. */
function carlson(x: number, y: number, z: number, out: Float64Array): Float64Array {
  out.fill(0);
  let weight = 3;
  for (let step = 0; step < DUPLICATIONS; step++, weight /= 4) {
    const a = Math.sqrt(x),
      b = Math.sqrt(y),
      c = Math.sqrt(z);
    const shift = a * b + b * c + c * a;
    out[0] += weight / (a * (x + shift));
    out[1] += weight / (b * (y + shift));
    out[2] += weight / (c * (z + shift));
    x = (x + shift) / 4;
    y = (y + shift) / 4;
    z = (z + shift) / 4;
  }
  const mean = (x + y + z) / 3;
  const rest = weight / 3 / (mean * Math.sqrt(mean));
  for (let i = 0; i < 3; i++) out[i] += rest;
  return out;
}

export function ellipsoidDerivatives({ centre, axes, radii }: Ellipsoid, { x, y, z }: Points): Derivatives {
  const volume = (4 / 3) * Math.PI * radii[0] * radii[1] * radii[2];
  const [a2, b2, c2] = radii.map((radius) => radius * radius);
  const [out, integrals] = [new Float64Array(9 * x.length), new Float64Array(3)];
  for (let station = 0, at = 0; station < x.length; station++, at += 9) {
    const offset: Vector3 = [x[station] - centre[0], y[station] - centre[1], z[station] - centre[2]];
    const u = dot3(offset, axes[0]),
      v = dot3(offset, axes[1]),
      w = dot3(offset, axes[2]);
    const isOutside = (u * u) / a2 + (v * v) / b2 + (w * w) / c2 > 1;
    // Newton's method on the sum's reciprocal, which is concave, rises to the root from below.
    let root = Math.max(0, u * u + v * v + w * w - Math.max(a2, b2, c2));
    for (let step = 0; isOutside && step < ROOT_STEPS; step++) {
      const p = u / (a2 + root),
        q = v / (b2 + root),
        r = w / (c2 + root);
      const sum = p * u + q * v + r * w;
      root += (sum * (sum - 1)) / (p * p + q * q + r * r);
      if (sum - 1 < 1e-9) break;
    }
    carlson(a2 + root, b2 + root, c2 + root, integrals);
    let ge = 0,
      gn = 0,
      gd = 0;
    for (let i = 0; i < 3; i++) {
      const e = axes[i][0],
        n = axes[i][1],
        d = -axes[i][2];
      const own = i === 0 ? u : i === 1 ? v : w;
      const [weight, slope] = [-volume * integrals[i], own / (radii[i] * radii[i] + root)];
      out[at] += weight * own * e;
      out[at + 1] += weight * own * n;
      out[at + 2] += weight * own * d;
      addProducts(out, at, weight, e, n, d);
      ge += slope * e;
      gn += slope * n;
      gd += slope * d;
    }
    const confocal = Math.sqrt((a2 + root) * (b2 + root) * (c2 + root));
    if (isOutside) addProducts(out, at, (3 * volume) / (confocal * (ge * ge + gn * gn + gd * gd)), ge, gn, gd);
  }
  return out;
}

function addProducts(out: Derivatives, at: number, weight: number, e: number, n: number, d: number): void {
  out[at + 3] += weight * e * e;
  out[at + 4] += weight * e * n;
  out[at + 5] += weight * e * d;
  out[at + 6] += weight * n * n;
  out[at + 7] += weight * n * d;
  out[at + 8] += weight * d * d;
}
