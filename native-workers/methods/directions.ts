// Magnetic vector inversion, in two steps. This one finds each cell's direction, by focusing a model of three
// components while aligning neighbouring vectors. Any method then finds the amplitudes along those directions.
import { DEPTH_EXPONENT, variancesOfWeights } from '#engine/forward/depth-weight';
import { amplitudesOf, partsAlong, vectorsOf } from '#engine/forward/fields/cell-vectors';
import { unitVector } from '#engine/forward/fields/magnetic';
import { meanDepthOf, type Domain } from '#engine/geometry/domain';
import { BoundedLeastNorm } from '#engine/numerics/linalg/bounded-least-norm';
import type { CellVector, Operator } from '#engine/numerics/linalg/operator';
import type { Pool } from '#engine/numerics/simd/pool';
import { AdaptiveVariance } from '#engine/priors/adaptive-variance';
import { blurredRock } from '#engine/priors/blur';
import { cellWeights, extraExponent } from '#engine/priors/weighting';
import type { MethodContext } from './method';
import { radiiFor, ROUGH, solveOrRelax } from './target-misfit';

/** At each iteration, a vector's prior standard deviation across its neighbours' mean direction, over that along it. */
const TRANSVERSE_RATIOS = [1, 1, 0.7, 0.5, 0.35, 0.25, 0.2, 0.15];
/** Neighbours are those within about this fraction of the bodies' range. */
const WINDOW = 0.7;

export { vectorsOf };

/** The operator of each cell's amplitude along its own direction. */
export function alongDirections(operator: Operator, directions: Float32Array): Operator {
  const columns = operator.columns / 3;
  const vectors = new Float32Array(operator.columns);
  return {
    rows: operator.rows,
    columns,
    apply: (x, out) => operator.apply(vectorsOf(x, directions, vectors), out),
    applyTranspose(y, out) {
      operator.applyTranspose(y, vectors);
      partsAlong(vectors, directions, out);
    },
  };
}

/** In place. A vector of no length takes the direction that `fallback` gives for its place. */
export function toUnitLength(vectors: Float32Array, fallback: (place: number) => number): Float32Array {
  const amplitudes = amplitudesOf(vectors);
  for (let place = 0; place < vectors.length; place++) {
    const amplitude = amplitudes[place % amplitudes.length];
    vectors[place] = amplitude > 1e-18 ? vectors[place] / amplitude : fallback(place);
  }
  return vectors;
}

/** The direction of the summed vectors around each cell. The data fix a body's net moment well, and little else. */
function meanDirections(
  pool: Pool,
  { domain, sensorHeight }: { domain: Domain; sensorHeight: number },
  vectors: Float32Array,
) {
  const range = meanDepthOf(domain, amplitudesOf(vectors)) + sensorHeight;
  const cells = (WINDOW * range) / Math.min(...domain.mesh.dx, ...domain.mesh.dy);
  const common = new Float32Array(vectors.length);
  for (let start = 0; start < vectors.length; start += domain.count)
    common.set(blurredRock(pool, domain, vectors.subarray(start), cells), start);
  return common;
}

/** Scales each vector's component perpendicular to its cell's direction by `across`. The map is symmetric. */
function scaleTransverse(vectors: CellVector, directions: Float32Array, across: number, out: CellVector): CellVector {
  const count = directions.length / 3;
  for (let east = 0, north = count, down = 2 * count; east < count; east++, north++, down++) {
    const along =
      (1 - across) *
      (vectors[east] * directions[east] + vectors[north] * directions[north] + vectors[down] * directions[down]);
    out[east] = across * vectors[east] + along * directions[east];
    out[north] = across * vectors[north] + along * directions[north];
    out[down] = across * vectors[down] + along * directions[down];
  }
  return out;
}

/** Unit vectors in the map's frame, with all the east parts first, then north, then down. */
export function findDirections(
  { pool, problem, settings, operator, data, counts }: MethodContext,
  onRound?: (round: number, of: number) => void,
): Float32Array {
  const { domain, cellBounds, known } = problem;
  const induced = unitVector(problem.channels[0].field!);
  const directions = new Float32Array(operator.columns).map((_, place) => induced[Math.floor(place / domain.count)]);
  const vectors = new Float32Array(operator.columns);
  let across = 1;
  const scaled: Operator = {
    rows: operator.rows,
    columns: operator.columns,
    apply: (x, out) => operator.apply(scaleTransverse(x, directions, across, vectors), out),
    applyTranspose: (y, out) => void (operator.applyTranspose(y, out), scaleTransverse(out, directions, across, out)),
  };
  const exponent = DEPTH_EXPONENT + extraExponent(problem);
  const neutral = variancesOfWeights(cellWeights(problem, settings.weighting ?? 'depth', exponent));
  neutral.forEach((_, cell) => (cellBounds?.upper[cell] === 0 || known?.[cell] === 0) && (neutral[cell] = 0));
  const [focusing, variance] = [new AdaptiveVariance(pool, domain, neutral), neutral.slice()];
  const radii = radiiFor(counts);

  pool.withArena((arena) => {
    const solver = new BoundedLeastNorm(arena, scaled, data, problem.groups);
    for (const [round, ratio] of TRANSVERSE_RATIOS.entries()) {
      onRound?.(round + 1, TRANSVERSE_RATIOS.length);
      if (round > 0) {
        focusing.fromModel(amplitudesOf(vectors), variance);
        directions.set(toUnitLength(meanDirections(pool, problem, vectors), (place) => directions[place]));
      }
      across = ratio;
      for (let start = 0; start < vectors.length; start += domain.count) solver.variance.set(variance, start);
      solveOrRelax(solver, radii, ROUGH);
      scaleTransverse(solver.model, directions, across, vectors);
    }
  });
  // The last model's own directions, so that some positive amplitudes are sure to fit.
  return toUnitLength(vectors, (place) => directions[place]);
}
