// Hypothesis tests on one body: do the data require it, how deep can its top be, and how low its contrast? Each
// tightens the bounds l and u around the body, and asks whether the feasibility problem
//
//   find m with l ≤ m ≤ u and χ²(m) ≤ target
//
// has a solution. The limiting depth and contrast are found by bisection, as for Parker's ideal body.
//
// Excluding only the body's own cells would prove nothing, since a shell around it or a sheet above it has the same
// field. So cells near it and over it may lose contrast, but not gain any. Nor may contrast of the other sign appear,
// since a ring of it can sharpen the field of any deep mass into the body's.
import { InputError } from '#engine/base/input-error';
import { DEPTH_EXPONENT, variancesOfWeights } from '#engine/forward/depth-weight';
import { cellFinder, indicesOf, type MapPoint } from '#engine/geometry/cell-model';
import { connectedCells } from '#engine/geometry/connected-cells';
import { cellDepths, forEachCell, toRockCells } from '#engine/geometry/domain';
import { centresOf, edgesOf, type Mesh } from '#engine/geometry/mesh';
import type { Range } from '#engine/geometry/points';
import { compact } from '#engine/methods/compact';
import { ROUGH, targetFor } from '#engine/methods/target-misfit';
import { BoundedLeastNorm } from '#engine/numerics/linalg/bounded-least-norm';
import { setCellLimits } from '#engine/priors/cell-limits';
import { cellWeights, extraExponent } from '#engine/priors/weighting';
import type { Part } from '#engine/run/plan';
import { withoutEstimates } from '#engine/survey/regional';
import { bodyMeasurer, type Body } from './bodies';
import {
  chiSquaredOf,
  contextFor,
  contrastLimits,
  onMesh,
  rerun,
  withAttainableErrors,
  withProblem,
  type OnProgress,
  type AppraisedRun,
} from './rerun';

export interface BodyTest {
  readonly body: Pick<Body, 'anchor' | 'depthToTop' | 'depthToBase' | 'peakContrast'>;
  /** `undecided` if no fitting model was found, and yet there is no proof that none exists. */
  readonly verdict: 'required' | 'not required' | 'undecided';
  /** Of the best model that was found without the body, and the greatest that counts as a fit. */
  readonly chiSquared: number;
  readonly target: number;
  /** No model tried had a contrast outside these. */
  readonly contrasts: Range;
  /** How many of its cells the constraints keep in it. */
  readonly heldCells: number;
  /** Of a body that is needed: in metres below the ground, and the weakest that its peak contrast can be. */
  readonly deepestTop?: number;
  /** The next depth of its top that was tried, at which no model was found to fit. */
  readonly tooDeepTop?: number;
  readonly leastContrast?: number;
}

export type BodyTestModels = Partial<Record<'without' | 'deepest' | 'weakest', Float32Array>>;

/** With no bound, contrasts may be this many times the run's own. */
const MAX_CONTRAST_FACTOR = 2;
/**
 * The width of the buffer around a body, as a fraction of its mid-depth. A judgement: a narrow one lets a shell replace
 * it.
 */
const BUFFER_FRACTION = 0.5;
/** Depths closer than this, in metres, are the same. */
const DEPTH_TOLERANCE = 0.1;
/** Relative, on the norm of the residual. */
const MISFIT_TOLERANCE = 0.002;
const CONTRAST_BISECTIONS = 6;
const [FAR, NEAR, OWN, OTHER] = [0, 1, 2, 3];

/** The width of a body's buffer, in metres. */
export const bufferOf = ({ dx, dy }: Mesh, { depthToTop, depthToBase }: Body) =>
  Math.max(1.5 * Math.min(...dx, ...dy), (BUFFER_FRACTION * (depthToTop + depthToBase)) / 2);

/** Assigns each rock cell to the body, its buffer, another body or the rest. */
function zonesOf(run: AppraisedRun, point: MapPoint) {
  const { domain, background, ground } = run.part.problem;
  const { mesh } = domain;
  const model = { mesh, values: onMesh(run, run.model), ground };
  const bodies = connectedCells(model, run.cutOff);
  const picked = cellFinder(mesh)(...point);
  const cells = bodies.find((candidate) => candidate.includes(picked));
  if (!cells)
    throw new InputError(
      `No body beyond the cut-off of ${run.cutOff} holds the point ${point.join(', ')}. Give its easting, northing and elevation, or another cut-off.`,
    );
  const body = bodyMeasurer(model, background)(cells);
  const { dx, dz } = mesh;
  const [{ east, north, elevation }, edges] = [centresOf(mesh), edgesOf(mesh).elevation];
  const buffer = bufferOf(mesh, body);
  const bases = new Map<number, number>();
  for (const cell of cells) {
    const column = Math.floor(cell / dz.length);
    bases.set(column, Math.min(bases.get(column) ?? Infinity, edges[indicesOf(mesh, cell)[2] + 1]));
  }
  const floors = new Float64Array(domain.topLayers.length).fill(Infinity);
  for (const [column, base] of bases) {
    const [x, y] = [east[column % dx.length], north[Math.floor(column / dx.length)]];
    north.forEach((other, j) => {
      for (let i = 0; Math.abs(other - y) <= buffer && i < dx.length; i++) {
        if (Math.hypot(east[i] - x, other - y) <= buffer)
          floors[j * dx.length + i] = Math.min(floors[j * dx.length + i], base - buffer);
      }
    });
  }
  const whole = new Uint8Array(model.values.length).map((_, cell) =>
    elevation[cell % dz.length] >= floors[Math.floor(cell / dz.length)] ? NEAR : FAR,
  );
  for (const group of bodies) for (const cell of group) whole[cell] = group === cells ? OWN : OTHER;
  return { body, zones: toRockCells(domain, whole) };
}

/** Finds a model within a part's limits that fits, or else says whether it proved that there is none. */
function findFeasible(run: AppraisedRun, part: Part) {
  const { problem, operator, data, counts } = contextFor(run, part);
  return run.pool.withArena((arena) => {
    const solver = new BoundedLeastNorm(arena, operator, data, problem.groups);
    setCellLimits(solver, problem);
    solver.centre.set(run.model);
    solver.variance.set(variancesOfWeights(cellWeights(problem, 'depth', DEPTH_EXPONENT + extraExponent(problem))));
    const limits = counts.map((count) => Math.sqrt(targetFor(count)));
    const radius = limits.map((limit) => limit / (1 + MISFIT_TOLERANCE));
    const { stop, misfits } = solver.solve({ ...ROUGH, misfitTolerance: MISFIT_TOLERANCE, radius });
    const fits = misfits.every((misfit, i) => misfit <= limits[i]);
    return { model: fits ? solver.model.slice() : undefined, isProved: stop === 'infeasible' };
  });
}

/** The last of `count` steps, each harder than the one before, at which the data can still be fitted. */
function lastThatFits(count: number, modelAt: (step: number) => Float32Array | undefined, onProgress: OnProgress) {
  let [low, high, model] = [0, count, undefined as Float32Array | undefined];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const found = modelAt(middle);
    if (found) [low, model] = [middle, found];
    else high = middle;
    onProgress(1 - Math.log(high - low) / Math.log(count));
  }
  return { step: low, model };
}

export function testBody(
  given: AppraisedRun,
  point: MapPoint,
  onProgress: OnProgress,
): { test: BodyTest; models: BodyTestModels } {
  // A run keeps its regional field near a first estimate. A test must allow any that fits.
  const regional = withoutEstimates(given.part.problem.regional);
  const run = { ...given, part: withProblem(given.part, { regional }) };
  const { model, cutOff } = run;
  const { body, zones } = zonesOf(run, point);
  const part = withAttainableErrors(run);
  const { problem, settings } = part;
  const { domain, bounds, cellBounds, known } = problem;
  const [sign, usual] = [cutOff < 0 ? -1 : 1, contrastLimits(model, MAX_CONTRAST_FACTOR)];
  const contrasts = bounds.map((bound, side) => (Number.isFinite(bound) ? bound : usual[side])) as unknown as Range;
  // Where the run has a bound, each cell keeps its own, which may be wider.
  const least = Number.isFinite(bounds[0]) ? -Infinity : usual[0];
  const most = Number.isFinite(bounds[1]) ? Infinity : usual[1];

  /** `ceilingOf` gives the most contrast of the body's sign that a cell may have. The constraints still stand. */
  function limited(ceilingOf: (cell: number, present: number) => number): Part {
    const [lower, upper] = [new Float64Array(domain.count), new Float64Array(domain.count)];
    for (let cell = 0; cell < domain.count; cell++) {
      const [low, high] = [cellBounds?.lower[cell] ?? bounds[0], cellBounds?.upper[cell] ?? bounds[1]];
      const ceiling = sign * ceilingOf(cell, Math.max(0, sign * model[cell]));
      const opposite = sign * MAX_CONTRAST_FACTOR * Math.min(0, sign * model[cell]);
      lower[cell] = Math.min(high, Math.max(low, least, sign < 0 ? ceiling : opposite));
      upper[cell] = Math.max(low, Math.min(high, most, sign > 0 ? ceiling : opposite));
    }
    return withProblem(part, { bounds: contrasts, cellBounds: { lower, upper } });
  }
  const forbidden = (cell: number, present: number) =>
    zones[cell] === OWN ? 0 : zones[cell] === NEAR ? present : Infinity;

  const without = limited(forbidden);
  const isHeld = (cell: number) =>
    sign *
      (Number.isNaN(known?.[cell] ?? NaN)
        ? without.problem.cellBounds![sign > 0 ? 'upper' : 'lower'][cell]
        : known![cell]) >=
    sign * cutOff;
  const heldCells = zones.reduce((count, role, cell) => count + Number(role === OWN && isHeld(cell)), 0);
  const trial = findFeasible(run, without);
  onProgress(0.1);
  // Only the methods that keep within the bounds at every step can say how near they come to a fit.
  const isBounded = ['compact', 'blocky', 'smooth'].includes(settings.method);
  const defaults = { ...settings, depthExponent: null, maxIterations: null, lengths: null };
  const again = isBounded
    ? rerun(run, without)
    : rerun(
        run,
        { ...without, settings: { ...settings, ...compact.resolve(defaults, problem) } as Part['settings'] },
        { method: compact },
      );
  const alternative = again.isFitted ? again.model : (trial.model ?? again.model);
  const isFitted = again.isFitted || Boolean(trial.model);
  const real = contextFor(run);
  const { anchor, depthToTop, depthToBase, peakContrast } = body;
  const test: BodyTest = {
    body: { anchor, depthToTop, depthToBase, peakContrast },
    verdict: heldCells > 0 ? 'required' : isFitted ? 'not required' : trial.isProved ? 'required' : 'undecided',
    chiSquared: chiSquaredOf(real, alternative),
    target: real.target * (part === run.part ? 1 : chiSquaredOf(real, model) / real.stations),
    contrasts,
    heldCells,
  };
  const models = { without: onMesh(run, alternative) };
  if (isFitted || heldCells > 0) return { test, models };
  onProgress(0.4);

  const tops = cellDepths(domain);
  const depths = new Set([depthToTop]);
  forEachCell(domain, (cell, _i, _j, k) => {
    const thickness = domain.mesh.dz[k];
    tops[cell] -= thickness / 2;
    const bottom = Math.round(10 * (tops[cell] + thickness)) / 10;
    if ((zones[cell] === OWN || zones[cell] === NEAR) && bottom > depthToTop + DEPTH_TOLERANCE) depths.add(bottom);
  });
  // The last forbids the whole body, which is known not to fit.
  const levels = [...depths].sort((a, b) => a - b);
  const below = (depth: number) =>
    limited((cell, present) => (tops[cell] < depth - DEPTH_TOLERANCE ? forbidden(cell, present) : Infinity));
  const deepest = lastThatFits(
    levels.length - 1,
    (step) => findFeasible(run, below(levels[step])).model,
    (done) => onProgress(0.4 + 0.3 * done),
  );

  const contrastAt = (step: number) => Math.abs(peakContrast) * (1 - step / 2 ** CONTRAST_BISECTIONS);
  const under = (most: number) =>
    limited((cell, present) =>
      zones[cell] === OTHER ? Infinity : zones[cell] === FAR ? Math.max(most, present) : most,
    );
  const weakest = lastThatFits(
    2 ** CONTRAST_BISECTIONS,
    (step) => findFeasible(run, under(contrastAt(step))).model,
    (done) => onProgress(0.7 + 0.3 * done),
  );
  return {
    test: {
      ...test,
      deepestTop: levels[deepest.step],
      tooDeepTop: levels[deepest.step + 1],
      leastContrast: sign * contrastAt(weakest.step),
    },
    models: {
      ...models,
      ...(deepest.model && { deepest: onMesh(run, deepest.model) }),
      ...(weakest.model && { weakest: onMesh(run, weakest.model) }),
    },
  };
}
