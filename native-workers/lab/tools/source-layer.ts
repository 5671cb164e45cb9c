// Equivalent sources as one point beneath each station (Dampney 1969, doi:10.1190/1.1439996). The system is square, as
// Arnoldi's and Lanczos's methods need. Source j gives h²·Δz/r³, with h its depth, Δz the height above it and r the
// distance.
import { Neighbours } from '#engine/geometry/neighbours';
import type { Points } from '#engine/geometry/points';
import { matrixOperator, sparseOperator } from '#engine/numerics/linalg/operator-algebra';
import { dot } from '#engine/numerics/linalg/vectors';

const NEIGHBOURS = 4;

/** Each source's field is harmonic, and is 1 at its own station, so it serves any kind of reading. */
export function sourceLayer({ x, y, z }: Points, depth: number) {
  const row = new Float64Array(x.length);
  const rowAt = (east: number, north: number, elevation: number) => {
    for (let j = 0; j < row.length; j++) {
      const above = elevation - z[j] + depth;
      const squared = (east - x[j]) ** 2 + (north - y[j]) ** 2 + above * above;
      row[j] = (depth * depth * above) / (squared * Math.sqrt(squared)) || 0;
    }
    return row;
  };
  return {
    /** From the sources' strengths to the field at the stations. */
    operator: matrixOperator(Array.from(x, (east, i) => rowAt(east, y[i], z[i]).slice())),
    /** The difference in strength between each source and its nearest neighbours. */
    differences() {
      const tree = new Neighbours(x, y);
      const pairs = Array.from(x).flatMap((east, i) => tree.nearest(east, y[i], NEIGHBOURS, i).map((j) => [i, j]));
      return sparseOperator(
        pairs.map((places) => ({ places, weights: [1, -1] })),
        x.length,
      );
    },
    fieldAt: (strengths: Float64Array, ...place: Parameters<typeof rowAt>) => dot(rowAt(...place), strengths),
  };
}
