/** Eigenvalues, in no order, with the change to and from their eigenvectors' basis. Both change `vector` in place. */
export interface Eigenbasis {
  readonly values: Float64Array;
  toEigen(vector: Float64Array): void;
  fromEigen(vector: Float64Array): void;
}

/**
 * Implicit QR with Wilkinson's shift on a symmetric tridiagonal matrix. The rotations are kept instead of being
 * multiplied out, so the work is quadratic: a solver needs the eigenvectors only to transform two vectors.
 */
export function tridiagonalEigen(diagonal: ArrayLike<number>, offDiagonal: ArrayLike<number>): Eigenbasis {
  const d = Float64Array.from(diagonal);
  const e = Float64Array.from(offDiagonal);
  const negligible =
    Number.EPSILON * d.reduce((most, value, i) => Math.max(most, Math.abs(value) + Math.abs(e[i] ?? 0)), 0);
  const sweeps: { first: number; rotations: Float64Array }[] = [];

  for (let last = d.length - 1; last > 0;) {
    if (!(Math.abs(e[last - 1]) > negligible)) {
      last--;
      continue;
    }
    let first = last - 1;
    while (first > 0 && Math.abs(e[first - 1]) > negligible) first--;
    const half = (d[last - 1] - d[last]) / 2;
    const shift = d[last] - e[last - 1] ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, e[last - 1]));
    const rotations = new Float64Array(2 * (last - first));
    let lead = d[first] - shift;
    let bulge = e[first];
    for (let k = first; k < last; k++) {
      const length = Math.sqrt(lead * lead + bulge * bulge);
      const cos = (rotations[2 * (k - first)] = length ? lead / length : 1);
      const sin = (rotations[2 * (k - first) + 1] = length ? bulge / length : 0);
      if (k > first) e[k - 1] = length;
      const mixed = sin * (d[k + 1] - d[k]) + 2 * cos * e[k];
      d[k] += sin * mixed;
      d[k + 1] -= sin * mixed;
      lead = e[k] = cos * mixed - e[k];
      if (k + 1 < last) {
        bulge = sin * e[k + 1];
        e[k + 1] *= cos;
      }
    }
    sweeps.push({ first, rotations });
  }

  const rotate = (vector: Float64Array, k: number, cos: number, sin: number) => {
    const upper = vector[k];
    vector[k] = cos * upper + sin * vector[k + 1];
    vector[k + 1] = cos * vector[k + 1] - sin * upper;
  };
  return {
    values: d,
    toEigen(vector) {
      for (const { first, rotations } of sweeps) {
        for (let at = 0; at < rotations.length; at += 2)
          rotate(vector, first + at / 2, rotations[at], rotations[at + 1]);
      }
    },
    fromEigen(vector) {
      for (const { first, rotations } of sweeps.toReversed()) {
        for (let at = rotations.length - 2; at >= 0; at -= 2)
          rotate(vector, first + at / 2, rotations[at], -rotations[at + 1]);
      }
    },
  };
}
