// The anomaly of one designed body with self-demagnetization. Its magnetization is solved for on cells along its own
// principal axes, so that a thin sheet is no staircase, and is then given to pieces of its prisms.
import { ellipsoidFactors } from '#engine/forward/demagnetization/ellipsoid-factors';
import { internalField } from '#engine/forward/demagnetization/self-demagnetization';
import { magneticKernel, type InducingField, type Vector } from '#engine/forward/fields/magnetic';
import { alongAxes, fromAxes, meshOfBox, principalFrame, vectorOf } from '#engine/forward/fields/tilted-frame';
import { domainBelow, forEachCell, rockIndex } from '#engine/geometry/domain';
import { frameOf } from '#engine/geometry/mesh-frame';
import { rangeOf, spanOf, type Points, type Range } from '#engine/geometry/points';
import { box } from '#engine/geometry/solids';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { fieldOfBodies, fieldOfSolid, inFrameOf, magnetizationOf } from './body-field';
import type { DesignedBody } from './design';
import { contains, volumeOf, type Prism, type Solid } from './prism-stack';

/** Along the longest axis, the middle one and the shortest. */
const CELLS: Vector = [20, 16, 10];
/** Prisms are cut into pieces of at most the body's extent over this, along each axis. */
const PIECES = 8;

// Places and vectors are across the solid's strike, along it and down.
const placeIn = (prism: Prism, shares: Vector) =>
  vectorOf((a) => (a === 2 ? -1 : 1) * (prism[a][0] + shares[a] * (prism[a][1] - prism[a][0])));
const cornersBetween = (low: number, high: number) =>
  Array.from({ length: 8 }, (_, corner) => vectorOf((a) => ((corner >> a) & 1 ? high : low)));
const SAMPLES = cornersBetween(0.25, 0.75);
const meanOf = (vectors: readonly Vector[], weights: readonly number[] = vectors.map(() => 1)) =>
  vectorOf(
    (a) =>
      vectors.reduce((sum, vector, i) => sum + weights[i] * vector[a], 0) /
      weights.reduce((sum, weight) => sum + weight),
  );

function piecesOf(prism: Prism, longest: Vector): Prism[] {
  const [columns, rows, layers] = prism.map(([low, high], a) => {
    const count = Math.ceil((high - low) / longest[a] - 1e-6) || 1;
    return Array.from({ length: count }, (_, i): Range => [
      low + ((high - low) * i) / count,
      low + ((high - low) * (i + 1)) / count,
    ]);
  });
  return columns.flatMap((across) =>
    rows.flatMap((along) => layers.map((elevation): Prism => [across, along, elevation])),
  );
}

type Axes = ReturnType<typeof principalFrame>;

/** The mean magnetization, and that of the cell at a place, if it is in the body. `linear` is without its own field. */
function solvedOnCells(solid: Solid, frame: Axes, susceptibility: number, linear: Vector) {
  const toFrame = (place: Vector) =>
    alongAxes(
      frame,
      vectorOf((a) => place[a] - frame.centre[a]),
    );
  const corners = solid.prisms.flatMap((prism) =>
    cornersBetween(0, 1).map((shares) => toFrame(placeIn(prism, shares))),
  );
  const ranges = [0, 1, 2].map((a) => rangeOf(corners.map((corner) => corner[a])));
  const sizes = vectorOf((a) => ranges[a][1] - ranges[a][0]);
  const domain = domainBelow(meshOfBox(sizes, CELLS));
  const filled = new Float64Array(domain.count);
  forEachCell(domain, (cell, ...indices) => {
    for (const shares of SAMPLES) {
      const offset = fromAxes(
        frame,
        vectorOf((a) => ranges[a][0] + ((indices[a] + shares[a]) * sizes[a]) / CELLS[a]),
      );
      const [across, along, down] = vectorOf((a) => frame.centre[a] + offset[a]);
      filled[cell] += Number(contains(solid, across, along, -down));
    }
  });
  // Against the fullest cell, so that a body which is thin and folded keeps some.
  const least = Math.max(1, rangeOf(filled)[1] / 2);
  const model = filled.map((count) => (count >= least ? susceptibility : 0));
  const source = alongAxes(
    frame,
    vectorOf((a) => linear[a] / susceptibility),
  );
  const field = internalField(domain, model, source);
  const partOf = (a: number) => field.subarray(a * domain.count);
  const count = model.filter(Boolean).length;
  return {
    mean:
      count > 0
        ? fromAxes(
            frame,
            vectorOf((a) => dot(model, partOf(a)) / count),
          )
        : linear,
    at(place: Vector): Vector[] {
      const [i, j, k] = toFrame(place).map((at, a) => Math.floor((CELLS[a] * (at - ranges[a][0])) / sizes[a]));
      const cell = rockIndex(domain, i, j, k);
      return model[cell]
        ? [
            fromAxes(
              frame,
              vectorOf((a) => susceptibility * partOf(a)[cell]),
            ),
          ]
        : [];
    },
  };
}

/** `kernel` is that of its mean magnetization. */
export function demagnetizedAnomaly(
  pool: Pool,
  body: DesignedBody,
  solid: Solid,
  field: InducingField,
  stations: Points,
) {
  const { susceptibility } = body;
  const { toMap, toMesh } = frameOf({ origin: [0, 0, 0], rotation: solid.strike });
  const kernelOf = ([across, along, down]: Vector) => magneticKernel(field, [...toMap(across, along), down]);
  const [east, north, down] = magnetizationOf(body, field);
  const linear: Vector = [...toMesh(east, north), down];
  const frame = principalFrame(
    solid.prisms.map((prism) => ({
      centre: placeIn(prism, [0.5, 0.5, 0.5]),
      sizes: vectorOf((a) => prism[a][1] - prism[a][0]),
      weight: volumeOf([prism]),
    })),
  );
  if (body.shape.type === 'ellipsoid') {
    const [factors, parts] = [ellipsoidFactors(frame.sizes), alongAxes(frame, linear)];
    const kernel = kernelOf(
      fromAxes(
        frame,
        vectorOf((a) => parts[a] / (1 + factors[a] * susceptibility)),
      ),
    );
    return { kernel, anomaly: fieldOfSolid(pool, solid, kernel, stations) };
  }

  const { mean, at } = solvedOnCells(solid, frame, susceptibility, linear);
  const longest = vectorOf((a) => spanOf(solid.prisms.flatMap((prism) => prism[a])) / PIECES);
  const pieces = solid.prisms.flatMap((prism) => piecesOf(prism, longest));
  const vectors = pieces.map((piece) => {
    const inside = SAMPLES.flatMap((shares) => at(placeIn(piece, shares)));
    return inside.length > 0 ? meanOf(inside) : mean;
  });
  // Sampling must not change the body's moment.
  const sampled = meanOf(
    vectors,
    pieces.map((piece) => volumeOf([piece])),
  );
  const [inducing, local] = [{ ...field, declination: field.declination - solid.strike }, inFrameOf(solid, stations)];
  const anomaly = new Float64Array(stations.x.length);
  pieces.forEach((piece, i) => {
    const kernel = magneticKernel(
      inducing,
      vectorOf((a) => vectors[i][a] + mean[a] - sampled[a]),
    );
    addScaled(anomaly, 1, fieldOfBodies(pool, [box(...piece, 1)], kernel, local));
  });
  return { kernel: kernelOf(mean), anomaly };
}
