// Is a body required? Each question limits the cells around it, and asks whether any model within the limits fits.
//
// Forbidding only the body's own cells would prove nothing, since a shell around it or a sheet above it has the same
// field. So the rock near it and over it may lose contrast, but not gain any. Nor may rock of the other sign
// appear where there is none, since a ring of it can sharpen the field of any deep mass into the body's.
import { InputError } from '#engine/base/input-error';
import { DEPTH_EXPONENT, neutralVariances } from '#engine/forward/depth-weight';
import { cellDepths } from '#engine/geometry/cell-measures';
import { cellFinder, indicesOf, type MapPoint } from '#engine/geometry/cell-model';
import { forEachCell, toRockCells } from '#engine/geometry/domain';
import { centresOf, edgesOf, type Mesh } from '#engine/geometry/mesh';
import type { Range } from '#engine/geometry/points';
import { compact } from '#engine/methods/compact';
import { ROUGH, targetFor } from '#engine/methods/misfit-aim';
import { BoundedLeastNorm } from '#engine/numerics/linalg/bounded-least-norm';
import { setCellLimits } from '#engine/priors/cell-limits';
import { cellWeights, extraExponent } from '#engine/priors/weighting';
import type { Part } from '#engine/run/plan';
import { withoutEstimates } from '#engine/survey/regional';
import { bodyMeasurer, connectedCells, type Body } from './bodies';
import {
  chiSquaredOf,
  contextFor,
  contrastsLike,
  onMesh,
  rerun,
  withinReach,
  withProblem,
  type Advance,
  type Subject,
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
const HEADROOM = 2;
/** Rock is near a body within this share of the depth to its centre. */
const REACH = 0.5;
/** Depths closer than this, in metres, are the same. */
const SLACK = 0.1;
const CONTRAST_STEPS = 6;
const [FAR, NEAR, OWN, OTHER] = [0, 1, 2, 3];

/** In metres: rock within this distance of a body is near it. */
export const reachOf = ({ dx, dy }: Mesh, { depthToTop, depthToBase }: Body) =>
  Math.max(1.5 * Math.min(...dx, ...dy), (REACH * (depthToTop + depthToBase)) / 2);

/** Each rock cell's part in the test. */
function rolesOf(subject: Subject, point: MapPoint) {
  const { domain, background, ground } = subject.part.problem;
  const { mesh } = domain;
  const model = { mesh, values: onMesh(subject, subject.model), ground };
  const bodies = connectedCells(model, subject.cutOff);
  const picked = cellFinder(mesh)(...point);
  const cells = bodies.find((candidate) => candidate.includes(picked));
  if (!cells)
    throw new InputError(
      `No body beyond the cut-off of ${subject.cutOff} holds the point ${point.join(', ')}. Give its easting, northing and elevation, or another cut-off.`,
    );
  const body = bodyMeasurer(model, background)(cells);
  const { dx, dz } = mesh;
  const [{ east, north, elevation }, edges] = [centresOf(mesh), edgesOf(mesh).elevation];
  const reach = reachOf(mesh, body);
  const bases = new Map<number, number>();
  for (const cell of cells) {
    const column = Math.floor(cell / dz.length);
    bases.set(column, Math.min(bases.get(column) ?? Infinity, edges[indicesOf(mesh, cell)[2] + 1]));
  }
  const floors = new Float64Array(domain.topLayers.length).fill(Infinity);
  for (const [column, base] of bases) {
    const [x, y] = [east[column % dx.length], north[Math.floor(column / dx.length)]];
    north.forEach((other, j) => {
      for (let i = 0; Math.abs(other - y) <= reach && i < dx.length; i++) {
        if (Math.hypot(east[i] - x, other - y) <= reach)
          floors[j * dx.length + i] = Math.min(floors[j * dx.length + i], base - reach);
      }
    });
  }
  const whole = new Uint8Array(model.values.length).map((_, cell) =>
    elevation[cell % dz.length] >= floors[Math.floor(cell / dz.length)] ? NEAR : FAR,
  );
  for (const group of bodies) for (const cell of group) whole[cell] = group === cells ? OWN : OTHER;
  return { body, roles: toRockCells(domain, whole) };
}

/** Finds a model within a part's limits that fits, or else says whether it proved that there is none. */
function attempt(subject: Subject, part: Part) {
  const { problem, operator, data, counts } = contextFor(subject, part);
  const arena = subject.pool.arena();
  try {
    const solver = new BoundedLeastNorm(arena, operator, data, problem.groups);
    setCellLimits(solver, problem, null);
    solver.centre.set(subject.model);
    solver.variance.set(neutralVariances(cellWeights(problem, 'depth', DEPTH_EXPONENT + extraExponent(problem))));
    const limits = counts.map((count) => Math.sqrt(targetFor(count)));
    const landing = 0.002;
    const { stop, misfits } = solver.solve({ ...ROUGH, landing, radius: limits.map((limit) => limit / (1 + landing)) });
    const fits = misfits.every((misfit, i) => misfit <= limits[i]);
    return { model: fits ? solver.model.slice() : undefined, isProved: stop === 'infeasible' };
  } finally {
    arena.release();
  }
}

/** The last of `count` steps, each harder than the one before, at which the data can still be fitted. */
function lastThatFits(count: number, modelAt: (step: number) => Float32Array | undefined, advance: Advance) {
  let [low, high, model] = [0, count, undefined as Float32Array | undefined];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const found = modelAt(middle);
    if (found) [low, model] = [middle, found];
    else high = middle;
    advance(1 - Math.log(high - low) / Math.log(count));
  }
  return { step: low, model };
}

export function testBody(
  given: Subject,
  point: MapPoint,
  advance: Advance,
): { test: BodyTest; models: BodyTestModels } {
  // A run holds its regional field near a first estimate, but any that fits is fair in a test.
  const regional = withoutEstimates(given.part.problem.regional);
  const subject = { ...given, part: withProblem(given.part, { regional }) };
  const { model, cutOff } = subject;
  const { body, roles } = rolesOf(subject, point);
  const part = withinReach(subject);
  const { problem, settings } = part;
  const { domain, bounds, cellBounds, known } = problem;
  const [sign, usual] = [cutOff < 0 ? -1 : 1, contrastsLike(model, HEADROOM)];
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
      const opposite = sign * HEADROOM * Math.min(0, sign * model[cell]);
      lower[cell] = Math.min(high, Math.max(low, least, sign < 0 ? ceiling : opposite));
      upper[cell] = Math.max(low, Math.min(high, most, sign > 0 ? ceiling : opposite));
    }
    return withProblem(part, { bounds: contrasts, cellBounds: { lower, upper } });
  }
  const forbidden = (cell: number, present: number) =>
    roles[cell] === OWN ? 0 : roles[cell] === NEAR ? present : Infinity;

  const without = limited(forbidden);
  const isHeld = (cell: number) =>
    sign *
      (Number.isNaN(known?.[cell] ?? NaN)
        ? without.problem.cellBounds![sign > 0 ? 'upper' : 'lower'][cell]
        : known![cell]) >=
    sign * cutOff;
  const heldCells = roles.reduce((count, role, cell) => count + Number(role === OWN && isHeld(cell)), 0);
  const trial = attempt(subject, without);
  advance(0.1);
  // Only the methods that keep within the bounds at every step can say how near they come to a fit.
  const isBounded = ['compact', 'blocky', 'smooth'].includes(settings.method);
  const plain = { ...settings, depthExponent: null, maxIterations: null, lengths: null };
  const again = isBounded
    ? rerun(subject, without)
    : rerun(
        subject,
        { ...without, settings: { ...settings, ...compact.resolve(plain, problem) } as Part['settings'] },
        { method: compact },
      );
  const alternative = again.isFitted ? again.model : (trial.model ?? again.model);
  const isFitted = again.isFitted || Boolean(trial.model);
  const real = contextFor(subject);
  const { anchor, depthToTop, depthToBase, peakContrast } = body;
  const test: BodyTest = {
    body: { anchor, depthToTop, depthToBase, peakContrast },
    verdict: heldCells > 0 ? 'required' : isFitted ? 'not required' : trial.isProved ? 'required' : 'undecided',
    chiSquared: chiSquaredOf(real, alternative),
    target: real.target * (part === subject.part ? 1 : chiSquaredOf(real, model) / real.stations),
    contrasts,
    heldCells,
  };
  const models = { without: onMesh(subject, alternative) };
  if (isFitted || heldCells > 0) return { test, models };
  advance(0.4);

  const tops = cellDepths(domain);
  const depths = new Set([depthToTop]);
  forEachCell(domain, (cell, _i, _j, k) => {
    const thickness = domain.mesh.dz[k];
    tops[cell] -= thickness / 2;
    const bottom = Math.round(10 * (tops[cell] + thickness)) / 10;
    if ((roles[cell] === OWN || roles[cell] === NEAR) && bottom > depthToTop + SLACK) depths.add(bottom);
  });
  // The last forbids the whole body, which is known not to fit.
  const levels = [...depths].sort((a, b) => a - b);
  const below = (depth: number) =>
    limited((cell, present) => (tops[cell] < depth - SLACK ? forbidden(cell, present) : Infinity));
  const deepest = lastThatFits(
    levels.length - 1,
    (step) => attempt(subject, below(levels[step])).model,
    (done) => advance(0.4 + 0.3 * done),
  );

  const contrastAt = (step: number) => Math.abs(peakContrast) * (1 - step / 2 ** CONTRAST_STEPS);
  const under = (most: number) =>
    limited((cell, present) =>
      roles[cell] === OTHER ? Infinity : roles[cell] === FAR ? Math.max(most, present) : most,
    );
  const weakest = lastThatFits(
    2 ** CONTRAST_STEPS,
    (step) => attempt(subject, under(contrastAt(step))).model,
    (done) => advance(0.7 + 0.3 * done),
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
      ...(deepest.model && { deepest: onMesh(subject, deepest.model) }),
      ...(weakest.model && { weakest: onMesh(subject, weakest.model) }),
    },
  };
}
