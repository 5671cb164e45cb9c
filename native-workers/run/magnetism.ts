// What a run makes of strongly magnetic rock. Its linear inversion gives an apparent susceptibility, from which a model
// with self-demagnetization is found. Strong rock turns its own magnetization, so it starts from free vectors, and keeps
// them where induction cannot explain their directions. The thresholds are judgements.
import { figure } from '#engine/base/wording';
import { InputError } from '#engine/base/input-error';
import { demagnetizes, STRONG } from '#engine/forward/demagnetization/choice';
import { internalField, QUICK } from '#engine/forward/demagnetization/self-demagnetization';
import { amplitudesOf, uniformVectors, vectorsOf } from '#engine/forward/fields/cell-vectors';
import { unitVector } from '#engine/forward/fields/magnetic';
import { relativeVolumes, toRockCells, type Domain } from '#engine/geometry/domain';
import { demagnetizedModel, vectorsOfSlabs } from '#engine/methods/demagnetized-model';
import type { MethodContext } from '#engine/methods/method';
import { strongBodiesOf, type StrongBodies } from '#engine/methods/strong-bodies';
import { within } from '#engine/numerics/linalg/operator';
import { residualOf } from '#engine/numerics/linalg/operator-algebra';
import { norm } from '#engine/numerics/linalg/vectors';
import { blocksOf } from '#engine/problem/channels';
import { startingModel, unitsOf, type Problem } from '#engine/problem/problem';
import { joined } from '#engine/problem/readings';
import { planProblems, type Part, type Plan } from './plan';
import { withValues } from './settings';

/** In SI. Above this apparent susceptibility, a linear model's shapes are too distorted to start from. */
const DISTORTING = 0.25;
/** Slabs that leave more of their anomaly than this do not give the bodies' shape, or even their direction. */
const MAX_UNEXPLAINED = { ofShape: 0.15, ofDirection: 0.25 };
/** In degrees: the most by which induction may miss the direction of the main body's magnetization. */
const MAX_DEFLECTION = 20;
/** A start that misses this share of the anomaly has the wrong directions, and fitting it would only add false bodies. */
const HOPELESS = 0.25;
/** Below this, fitting has had to move the rock, or to break up a body. */
const MIN_LIKENESS = 0.9;

/** Σ m⁴V / Σ m³V over the positive cells: the susceptibility of the strong bodies, which a few spikes do not set. */
export function strengthOf(domain: Domain, model: ArrayLike<number>): number {
  const volumes = relativeVolumes(domain);
  let [third, fourth] = [0, 0];
  for (let cell = 0; cell < model.length; cell++) {
    const weight = Math.max(0, model[cell]) ** 3 * volumes[cell];
    third += weight;
    fourth += weight * model[cell];
  }
  return fourth / third || 0;
}

export const isStrong = ({ parts, settings }: Plan, model: Float32Array) =>
  demagnetizes(settings.properties.susceptibility.demagnetization, strengthOf(parts.at(-1)!.problem.domain, model));

export const isDistorted = ({ parts }: Plan, model: Float32Array) =>
  strengthOf(parts.at(-1)!.problem.domain, model) > DISTORTING;

/** Whether the reference model or the fixed cells hold strong rock. */
const hasStrongStart = (problem: Problem) => startingModel(problem).some((value) => value > STRONG);

/** For the linear runs that come first. A reference model is of true susceptibility, which strong rock seems to fall short of. */
export function withApparentReference(plan: Plan): Plan {
  const part = plan.parts.at(-1)!;
  const { domain, reference, channels } = part.problem;
  if (!reference?.some((value) => value > STRONG)) return plan;
  const shares = amplitudesOf(internalField(domain, reference, unitVector(channels[0].field!), { effort: QUICK }));
  const problem = { ...part.problem, reference: reference.map((value, cell) => value * shares[cell]) };
  return { ...plan, parts: plan.parts.with(-1, { ...part, problem }) };
}

/** Vectors have no negative amplitude, so they cannot start a run that expects rock less magnetic than its host. */
export function mayBeVectors({ parts }: Plan): boolean {
  const { problem, settings } = parts.at(-1)!;
  return Math.min(settings.bounds?.[0] ?? 0, ...(unitsOf(problem)?.means ?? [])) >= 0;
}

/** The same run with a vector in each cell, or undefined if the machine cannot hold it. */
export function withVectors(plan: Plan): Plan | undefined {
  const { problem, settings } = plan.parts.at(-1)!;
  if (settings.magnetization === 'vector') return plan;
  const blocks = blocksOf(problem.channels, { magnetization: 'vector' }, problem.domain.mesh.rotation);
  const problems = plan.parts.map((part) => part.problem).with(-1, { ...problem, blocks });
  try {
    return { ...plan, ...planProblems(problems, withValues(plan.settings, { magnetization: 'vector' }), plan.machine) };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** For finding vectors, whose amplitudes cannot be negative. */
export function withPositiveAmplitudes(plan: Plan): Plan {
  const part = plan.parts.at(-1)!;
  const { bounds, cellBounds } = part.problem;
  const problem: Problem = {
    ...part.problem,
    bounds: [Math.max(0, bounds[0]), bounds[1]],
    cellBounds: cellBounds && { ...cellBounds, lower: cellBounds.lower.map((least) => Math.max(0, least)) },
  };
  return { ...plan, parts: plan.parts.with(-1, { ...part, problem }) };
}

/** The plan whose operator gave a run's result, which strong rock may have turned to vectors. */
export function planAsRun(plan: Plan, { magnetization }: { readonly magnetization?: string }): Plan {
  const hasVectors = magnetization === 'vector' || magnetization === 'demagnetized';
  return hasVectors ? withPositiveAmplitudes(withVectors(plan)!) : plan;
}

interface Finished {
  readonly susceptibility?: Float32Array;
  readonly magnetization?: readonly Float32Array[];
  readonly hasStrongRock?: boolean;
  readonly outcome: { readonly magnetization?: string };
}

/**
 * The vector that multiplied each cell of a finished run, from the directions that it began with. Appraisals hold these
 * fixed, which makes them linear.
 */
export function finalDirections(
  { problem: { domain, channels } }: Part,
  run: Finished,
  first: Float32Array,
): Float32Array {
  if (!run.hasStrongRock) return first;
  const model = toRockCells(domain, run.susceptibility!);
  if (run.outcome.magnetization === 'demagnetized') return internalField(domain, model, unitVector(channels[0].field!));
  const vectors = joined(run.magnetization!.map((part) => toRockCells(domain, part)));
  return first.map((part, at) => (model[at % domain.count] > 0 ? vectors[at] / model[at % domain.count] : part));
}

function slabText({ slabs: [{ susceptibility, sizes }] }: StrongBodies): string {
  return `As a uniform slab, the main body would be about ${figure(Math.min(...sizes), 2)} m thick, of ${figure(susceptibility, 2)} SI. The data fix the product of the two better than either.`;
}

const AS_VECTORS = 'the model has a direction in every cell, and an effective susceptibility';

export interface Explanation {
  /** A model, the vector that multiplies each of its cells, and each step's χ². Without it, the apparent model stands. */
  readonly found?: { readonly model: Float32Array; readonly field: Float32Array; readonly history: readonly number[] };
  /** The model is of true susceptibility. */
  readonly isDemagnetized?: boolean;
  readonly note?: string;
  /** Vectors were a bad start, and there is no call to keep them. */
  readonly needsLinearStart?: boolean;
}

/** The context's operator is that of vectors, and `directions` are those of a vector model. */
export function explainByInduction(
  context: MethodContext,
  apparent: Float32Array,
  directions?: Float32Array,
): Explanation {
  const { problem, settings, operator, data, counts } = context;
  const vectors = vectorsOf(
    apparent,
    directions ?? uniformVectors(unitVector(problem.channels[0].field!), apparent.length),
  );
  // Where the linear model missed its target, this one need only fit as well.
  const residual = residualOf(operator, data, vectors);
  const radii = Float64Array.from(problem.groups, (rows, i) =>
    Math.max(Math.sqrt(counts[i]), norm(within(residual, rows))),
  );
  const hopeless = HOPELESS * norm(data) + norm(radii);
  const instead = problem.magnetism === 'remanent' ? ', and explains its direction without remanence' : '';
  const solved = `The rock is strong enough to weaken and turn the field inside itself. That is solved for${instead}, so the model is of true susceptibility (--demagnetization).`;
  // Other methods, rock units and weak reference models have their own say in the bodies' shapes.
  const isCompact = settings.method === 'compact' && !unitsOf(problem);
  const isFromReference = isCompact && hasStrongStart(problem);
  if (isFromReference) {
    const found = demagnetizedModel(context, apparent, { radii, giveUpAt: hopeless, isFromReference });
    const note = `${solved} It is the least change to the reference model and the fixed cells that fits.`;
    if (found?.isFitted && found.likeness > MIN_LIKENESS) return { found, note, isDemagnetized: true };
  }

  // A linear model of milder rock has the right shapes, which a slab would only spoil.
  const isMild = !directions && strengthOf(problem.domain, apparent) <= DISTORTING;
  const bodies = isMild ? undefined : strongBodiesOf(context, vectors);
  const isDeflected = bodies !== undefined && bodies.slabs[0].deflection > MAX_DEFLECTION;
  const slabs = bodies && !isDeflected && bodies.unexplained < MAX_UNEXPLAINED.ofShape ? bodies : undefined;
  const starts = isFromReference || (isCompact && !problem.reference) ? slabs : undefined;

  // A run that is said to be induced cannot fall back on vectors, and a linear model has nothing better.
  const isLastResort = starts ? !problem.magnetism : !directions;
  const giveUpAt = isLastResort ? Infinity : hopeless;
  const isTooThin =
    starts &&
    !isLastResort &&
    starts.slabs[0].sizes[2] < Math.min(...problem.domain.mesh.dx, ...problem.domain.mesh.dy);
  const found = isTooThin ? undefined : demagnetizedModel(context, apparent, { radii, giveUpAt, bodies: starts });
  const asSlab = slabs ? ` ${slabText(slabs)}` : '';
  if (found?.isFitted && (isLastResort || found.likeness > MIN_LIKENESS))
    return { found, note: solved + asSlab, isDemagnetized: true };
  const thin = starts && problem.magnetism && vectorsOfSlabs(context, vectors, radii, starts);
  if (thin?.isFitted) {
    const note = `The rock is strong enough to weaken and turn the field inside itself (self-demagnetization), which explains its direction.${asSlab} These cells are too coarse for that, so ${AS_VECTORS}. Smaller cells may give the true one (--cell-size).`;
    return { found: thin, note };
  }
  if (!directions) return {};
  const looksInduced = !isDeflected && (bodies?.unexplained ?? 0) < MAX_UNEXPLAINED.ofDirection;
  if (!problem.magnetism || (problem.magnetism === 'induced' && looksInduced && !starts))
    return { needsLinearStart: true };
  return {
    note: `The rock is strongly magnetic, but self-demagnetization on these cells does not explain the direction of its magnetization. It may be remanent, or in sheets thinner than a cell. So ${AS_VECTORS} (--magnetization).${asSlab}`,
  };
}
