// Recovery tests. A block or a checkerboard m is inserted under the real stations, and its synthetic data d = A·m +
// noise are inverted with the run's own standard deviations and settings. The stored results call m `planted`.
import { InputError } from '#engine/base/input-error';
import { seededRandom } from '#engine/base/random';
import { uniformVectors, vectorsOf } from '#engine/forward/fields/cell-vectors';
import { unitVector } from '#engine/forward/fields/magnetic';
import { connectedCells } from '#engine/geometry/connected-cells';
import { cellDepths, forEachCell } from '#engine/geometry/domain';
import { centresOf, coreOf, edgesOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { strongestBody } from '#engine/methods/strongest-body';
import { times } from '#engine/numerics/linalg/operator-algebra';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Problem } from '#engine/problem/problem';
import { anomaliesOf } from '#engine/survey/regional';
import { contextFor, forEachCoreCell, onMesh, rerun, withProblem, type AppraisedRun } from './rerun';
import { counterpartsOf, extentMeasurer, type Extent } from './spread';
import { peakContrast } from './tonnage';

export interface Recovery {
  /** The peak of the synthetic data, in standard deviations. */
  readonly signalToNoise: number;
  /** Between the true and recovered cells of the core. */
  readonly correlation: number;
  readonly plantedContrast: number;
  readonly recoveredContrast: number;
  /** Of a block. `recovered` is absent if no body was found in its place. Each is measured at half its own peak. */
  readonly block?: { readonly planted: Extent; readonly recovered?: Extent };
  /** Of a checkerboard: the correlation of the pattern within each tier of blocks. Depths are in metres. */
  readonly tiers?: readonly { readonly from: number; readonly to: number; readonly correlation: number }[];
}

function checkContrast({ bounds: [low, high] }: Problem, contrast: number, what: string): void {
  if (contrast === 0) throw new InputError(`The contrast of the ${what} cannot be zero.`);
  if (contrast < low || contrast > high)
    throw new InputError(
      `The contrast of the ${what}, ${contrast}, is outside the run's bounds, so it cannot be recovered.`,
    );
}

/** A block along the mesh's axes, averaged over the cells. */
export function testBlock(problem: Problem, [x, y, z, contrast, width, thickness = width]: readonly number[]) {
  if (!(width > 0 && thickness > 0)) throw new InputError('The width and thickness of a test body must be above zero.');
  checkContrast(problem, contrast, 'test body');
  const { mesh } = problem.domain;
  const { east, north, elevation } = edgesOf(mesh);
  const sharesOf = (edges: Float64Array, centre: number, size: number) =>
    edges.slice(1).map((edge, i) => {
      const [low, high] = [Math.min(edge, edges[i]), Math.max(edge, edges[i])];
      return Math.max(0, Math.min(high, centre + size / 2) - Math.max(low, centre - size / 2)) / (high - low);
    });
  const [u, v] = frameOf(mesh).toMesh(x, y);
  const shares = [sharesOf(east, u, width), sharesOf(north, v, width), sharesOf(elevation, z, thickness)];
  const model = new Float32Array(problem.domain.count);
  forEachCell(problem.domain, (cell, i, j, k) => (model[cell] = contrast * shares[0][i] * shares[1][j] * shares[2][k]));
  if (peakOf(model) === 0)
    throw new InputError(
      `A body at ${x}, ${y}, ${z} lies outside the mesh's rock. The third number is an elevation, and the mesh runs from ${elevation[0]} down to ${elevation.at(-1)} m.`,
    );
  return model;
}

/** Cubes that hang from the ground and fill the core. They alternate with the opposite sign, or else with the host. */
export function testCheckerboard(problem: Problem, [width, contrast]: readonly number[]) {
  const { domain, bounds } = problem;
  const { dx, dy } = domain.mesh;
  const least = Math.max(Math.min(...dx), Math.min(...dy));
  if (!(width >= least))
    throw new InputError(`The blocks of a checkerboard cannot be narrower than a cell, ${least} m.`);
  checkContrast(problem, contrast, 'checkerboard');
  const other = -contrast >= bounds[0] && -contrast <= bounds[1] ? -contrast : 0;
  const [centres, edges, depths] = [centresOf(domain.mesh), edgesOf(domain.mesh), cellDepths(domain)];
  const [west, south] = [edges.east[coreOf(dx)[0]], edges.north[coreOf(dy)[0]]];
  const model = new Float32Array(domain.count);
  forEachCoreCell(domain, (cell, i, j) => {
    const places = [centres.east[i] - west, centres.north[j] - south, depths[cell]];
    model[cell] = places.reduce((sum, place) => sum + Math.floor(place / width), 0) % 2 ? other : contrast;
  });
  return model;
}

function correlationOver(cells: readonly number[], a: Float32Array, b: Float32Array): number {
  const [meanA, meanB] = [a, b].map((values) => cells.reduce((sum, cell) => sum + values[cell], 0) / cells.length);
  let [aa, ab, bb] = [0, 0, 0];
  for (const cell of cells) {
    aa += (a[cell] - meanA) ** 2;
    ab += (a[cell] - meanA) * (b[cell] - meanB);
    bb += (b[cell] - meanB) ** 2;
  }
  return ab / Math.sqrt(aa * bb) || 0;
}

function blockOf(run: AppraisedRun, inserted: Float32Array, recovered: Float32Array, sign: number): Recovery['block'] {
  const [truth, found] = [inserted, recovered].map((rock) => ({
    mesh: run.part.problem.domain.mesh,
    values: onMesh(run, rock),
    cutOff: peakContrast(rock, sign) / 2 || sign,
  }));
  const bodies = [Int32Array.from(connectedCells(truth, truth.cutOff).flatMap((cells) => [...cells]))];
  const [own, other] = [truth, found].map((model) => {
    const [counterpart] = counterpartsOf(bodies, model);
    return counterpart.cells.length > 0 ? extentMeasurer(model)(counterpart) : undefined;
  });
  return { planted: own!, ...(other && { recovered: other }) };
}

/** The vectors of a test body that is magnetized in the direction of the run's strongest body. */
function magnetizedLike(run: AppraisedRun, directions: Float32Array, inserted: Float32Array): Float32Array {
  const [{ model }, { domain, channels }] = [run, run.part.problem];
  const vectors = vectorsOf(model, directions);
  const parts = [0, 1, 2].map((axis) => onMesh(run, vectors.subarray(axis * model.length, (axis + 1) * model.length)));
  const main = strongestBody({ mesh: domain.mesh, values: onMesh(run, model) }, parts);
  const along = unitVector(main?.direction ?? channels[0].field!);
  return vectorsOf(inserted, uniformVectors(along, model.length));
}

/** `tierWidth` is that of a checkerboard's blocks. The run's constraints describe the real rock, so they are left out. */
export function recover(run: AppraisedRun, inserted: Float32Array, contrast: number, tierWidth?: number) {
  const { part, sensitivity } = run;
  const { domain, deviations } = part.problem;
  const { directions } = run.preliminaries;
  const field = times(sensitivity, directions ? magnetizedLike(run, directions, inserted) : inserted);
  const random = seededRandom(~part.settings.seed);
  // The readings keep their regional field, whose estimate the rerun subtracts.
  const anomalies = anomaliesOf(contextFor(run).problem);
  const observed = part.problem.observed.map(
    (reading, i) => reading - anomalies[i] + field[i] + deviations[i] * random.normal(),
  );
  const free = { known: undefined, cellBounds: undefined, reference: undefined, weights: undefined, averagedHoles: [] };
  // The run's directions are those of its own data, so the test finds them afresh.
  const preliminaries = { ...run.preliminaries, directions: undefined };
  const { model } = rerun({ ...run, preliminaries }, withProblem(part, { ...free, observed }));

  const depths = cellDepths(domain);
  const tiers: number[][] = [];
  forEachCoreCell(domain, (cell) => (tiers[tierWidth ? Math.floor(depths[cell] / tierWidth) : 0] ??= []).push(cell));
  const sign = Math.sign(contrast);
  const recovery: Recovery = {
    signalToNoise: peakOf(field.map((value, i) => value / deviations[i])),
    correlation: correlationOver(tiers.flat(), inserted, model),
    plantedContrast: contrast,
    recoveredContrast: peakContrast(model, sign),
    ...(tierWidth
      ? {
          tiers: tiers.flatMap((cells, tier) => ({
            from: tier * tierWidth,
            to: (tier + 1) * tierWidth,
            correlation: correlationOver(cells, inserted, model),
          })),
        }
      : { block: blockOf(run, inserted, model, sign) }),
  };
  return { recovery, planted: onMesh(run, inserted), recovered: onMesh(run, model) };
}
