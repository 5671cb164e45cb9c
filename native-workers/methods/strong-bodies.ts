// Finds the strong bodies in a model of magnetization, and the slabs that explain their share of the data.
// The constants are judgements, made on synthetic sheets and blocks.
import { STRONG } from '#engine/forward/demagnetization/choice';
import { amplitudesOf } from '#engine/forward/fields/cell-vectors';
import { alongAxes, principalFrame, vectorOf, type WeightedBox } from '#engine/forward/fields/tilted-frame';
import { forEachNeighbour, indicesOf } from '#engine/geometry/cell-model';
import { meanDepthOf, rockIndex, toWholeMesh, type Domain } from '#engine/geometry/domain';
import { cellCount, centresOf, paddingOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { residualOf } from '#engine/numerics/linalg/operator-algebra';
import { norm, peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { blurredRock } from '#engine/priors/blur';
import type { MethodContext } from './method';
import { asInduced, fitSlabs, type Slab } from './slabs';

const MAX_SLABS = 5;
/** A share of the greatest body's moment. Lesser bodies stay as cells. */
const MIN_MOMENT = 0.05;
/** A body with more of its cells than this in the padding is background. */
const MAX_IN_PADDING = 0.3;
/** The cells over half a body's contrast hold about this share of its moment. */
const CORE_SHARE = 2 / 3;
/** A body's halo reaches to where its outline, blurred by a share of the range, has fallen to a share of its peak. */
const [HALO_LENGTH, HALO_LEVEL] = [0.35, 0.02];

const blurredBy = (pool: Pool, domain: Domain, values: Float32Array, metres: number) =>
  blurredRock(pool, domain, values, metres / Math.min(...domain.mesh.dx, ...domain.mesh.dy));

/** For each cell, the contrast of the bodies within about `range` metres. */
export function contrastsNear(pool: Pool, domain: Domain, model: Float32Array, range: number): Float32Array {
  const powerOf = (power: number) => model.map((value) => (Math.max(0, value) + 1e-5) ** power);
  const [lower, higher] = [3, 4].map((power) => blurredBy(pool, domain, powerOf(power), range));
  return higher.map((value, cell) => value / lower[cell]);
}

/** Marks the cells in or near bodies, whose `outlines` are 1 inside them. */
export function withHalos(pool: Pool, domain: Domain, outlines: Float32Array, range: number): Uint8Array {
  const halos = blurredBy(pool, domain, outlines, HALO_LENGTH * range);
  const least = HALO_LEVEL * peakOf(halos);
  return Uint8Array.from(halos, (halo, cell) => Number(outlines[cell] > 0 || halo > least));
}

/** The indices of each connected group of strong cells in the mesh's core. */
function groupsOf(pool: Pool, domain: Domain, apparent: Float32Array, range: number) {
  const { mesh } = domain;
  const isStrong = contrastsNear(pool, domain, apparent, range).map((near, cell) =>
    Number(near > STRONG && apparent[cell] > near / 2),
  );
  const unvisited = toWholeMesh(domain, isStrong, new Float32Array(cellCount(mesh)));
  const [columns, rows] = [paddingOf(mesh.dx), paddingOf(mesh.dy)];
  const groups: ReturnType<typeof indicesOf>[][] = [];
  for (let seed = unvisited.indexOf(1); seed >= 0; seed = unvisited.indexOf(1, seed)) {
    const group: number[] = [];
    const take = (cell: number) => unvisited[cell] && ((unvisited[cell] = 0), group.push(cell));
    take(seed);
    for (const cell of group) forEachNeighbour(mesh, cell, take);
    const places = group.map((cell) => indicesOf(mesh, cell)).filter(([i, j]) => !columns[i] && !rows[j]);
    if (places.length >= (1 - MAX_IN_PADDING) * group.length) groups.push(places);
  }
  return groups;
}

/** The greatest first, each with the slab that has its moments. */
function bodiesOf(pool: Pool, domain: Domain, vectors: Float32Array, apparent: Float32Array, range: number) {
  const [{ dx, dy, dz, rotation }, { east, north, elevation }] = [domain.mesh, centresOf(domain.mesh)];
  const bodies = groupsOf(pool, domain, apparent, range).map((places) => {
    const cells = places.map((place) => rockIndex(domain, ...place));
    const boxes = places.map(([i, j, k], at): WeightedBox => ({
      centre: [east[i], north[j], -elevation[k]],
      sizes: [dx[i], dy[j], dz[k]],
      weight: apparent[cells[at]] * dx[i] * dy[j] * dz[k],
    }));
    const frame = principalFrame(boxes);
    const moment = vectorOf((part) =>
      cells.reduce(
        (sum, cell, at) => sum + (boxes[at].weight * vectors[part * domain.count + cell]) / apparent[cell],
        0,
      ),
    );
    const inMesh = [...frameOf({ origin: [0, 0, 0], rotation }).toMesh(moment[0], moment[1]), moment[2]];
    const volume = CORE_SHARE * frame.sizes.reduce((product, size) => product * size);
    const slab: Slab = {
      ...frame,
      magnetization: alongAxes(
        frame,
        vectorOf((part) => inMesh[part] / volume),
      ),
    };
    return { cells, slab, moment: Math.hypot(...moment) };
  });
  bodies.sort((a, b) => b.moment - a.moment);
  return bodies.filter(({ moment }) => moment > MIN_MOMENT * bodies[0].moment).slice(0, MAX_SLABS);
}

/** The context's operator is that of vectors. Undefined if no body is strong. */
export function strongBodiesOf({ pool, problem, operator, data }: MethodContext, vectors: Float32Array) {
  const [{ domain }, apparent] = [problem, amplitudesOf(vectors)];
  const range = meanDepthOf(domain, apparent) + problem.sensorHeight;
  const bodies = bodiesOf(pool, domain, vectors, apparent, range);
  if (bodies.length === 0) return undefined;
  const outlines = new Float32Array(domain.count);
  for (const { cells } of bodies) for (const cell of cells) outlines[cell] = 1;
  const isNear = withHalos(pool, domain, outlines, range);
  const own = residualOf(
    operator,
    data,
    vectors.map((value, at) => (isNear[at % domain.count] ? 0 : value)),
  );
  const { slabs, misfit } = fitSlabs(
    pool,
    problem,
    own,
    bodies.map(({ slab }) => slab),
  );
  return {
    slabs: slabs.map((slab) => asInduced(slab, problem)),
    /** The cells whose place the slabs take. */
    isNear,
    /** What the slabs leave of the bodies' anomaly, beyond the noise, as a share of its norm. */
    unexplained: Math.sqrt(Math.max(0, misfit ** 2 - own.length)) / norm(own),
    /** From the sensor to the bodies, in metres. */
    range,
  };
}

export type StrongBodies = NonNullable<ReturnType<typeof strongBodiesOf>>;
