import type { PropertyName } from '#engine/forward/fields/quantities';
import type { OperatorCache } from '#engine/forward/operators/cache';
import type { OperatorKind } from '#engine/forward/operators/choice';
import { layoutsOf, stacked } from '#engine/forward/operators/stack';
import { cellCount } from '#engine/geometry/mesh';
import type { Curves, Iterate, MethodState, StopReason } from '#engine/methods/method';
import { signNotes } from '#engine/methods/sign-test';
import { within } from '#engine/numerics/linalg/operator';
import type { GroundEstimate } from '#engine/priors/histories/history-network';
import { startingModel } from '#engine/problem/problem';
import { joined } from '#engine/problem/readings';
import { spansOf } from '#engine/survey/placement/placement';
import { contextOf, fittingOf, type Preliminaries, type Fitting, type SurveyFit } from './fitting';
import { runIterates } from './joint';
import {
  explainByInduction,
  isDistorted,
  isStrong,
  mayBeVectors,
  withApparentReference,
  withPositiveAmplitudes,
  withVectors,
} from './magnetism';
import { METHODS } from './methods';
import { rivalUnitWarnings } from './missing-unit';
import { outlierWarnings } from './outliers';
import { hasStrongAnomaly, mayDemagnetize, STRONG_ROCK_COST, type Plan } from './plan';
import { fitWarnings, magneticRemarks, type StrongRock } from './remarks';
import { unitModelOf, type UnitModel } from './unit-model';

export interface HistoryEntry {
  readonly alpha: number | null;
  readonly chiSquared: number;
  readonly diagnostics: Readonly<Record<string, number>>;
}

/** A run resumed from this reaches the same model, bit for bit. */
export interface Checkpoint {
  readonly operator: { readonly kind: OperatorKind; readonly level: number };
  readonly history: readonly HistoryEntry[];
  readonly state: MethodState;
}

export interface Observer {
  /** Says what the run is doing between iterations. */
  stage?(text: string): void;
  /** The arrays are valid only during the call. */
  iteration?(iterate: Iterate, checkpoint: Checkpoint): void;
}

export interface Outcome {
  readonly stations: number;
  readonly cells: number;
  readonly rockCells: number;
  readonly iterations: number;
  readonly chiSquared: number;
  readonly target: number;
  /** Every file is within its own target. */
  readonly converged: boolean;
  /** If there are several files. χ² and its target are then their sums. */
  readonly surveys?: readonly SurveyFit[];
  readonly stopReason: StopReason;
  /** `error` is the greatest difference from exact prisms at sampled stations, over the largest datum. */
  readonly operator: Checkpoint['operator'] & { readonly error: number; readonly reused: boolean };
  readonly history: readonly HistoryEntry[];
  /** From the last iteration, if the method has them. */
  readonly curves?: Curves;
  /** The stations that a robust misfit rejected, by their index in the data. */
  readonly flagged?: number[];
  /** In metres, if nothing gave the height of an airborne survey. */
  readonly estimatedHeight?: number;
  /** Of the default method on gravity: the probability of each kind of geology. */
  readonly geology?: GroundEstimate['probabilities'];
  /** Of a magnetic run: how its rock is magnetized. `demagnetized` is induced, with self-demagnetization. */
  readonly magnetization?: 'induced' | 'demagnetized' | 'given' | 'vector';
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** Each property that was inverted for is a model of the whole mesh in its unit, with NaN for air. */
export interface Inversion extends Partial<Readonly<Record<PropertyName, Float32Array>>> {
  /** The east, north and down parts, in SI. In a vector inversion their length is the susceptibility. */
  readonly magnetization?: readonly Float32Array[];
  /** The run went on from its linear model, so only its own settings repeat it. */
  readonly hasStrongRock?: boolean;
  /** Of a run with rock units. */
  readonly units?: UnitModel;
  /** For the surveys in the order given, one after another. */
  readonly predicted: Float64Array;
  readonly outcome: Outcome;
}

/** A sample can miss the worst station, so the sampled error must clear its limit with room to spare. */
const SAMPLING_MARGIN = 0.7;

/** A method's result, with one model for each part. */
interface MethodResult {
  readonly models: readonly Float32Array[];
  readonly preliminaries: readonly Preliminaries[];
  readonly history: readonly HistoryEntry[];
  readonly last?: Pick<Iterate, 'curves' | 'notes' | 'warnings'>;
  readonly stopReason: StopReason;
}

const methodOf = (plan: Plan) => plan.method ?? METHODS[plan.settings.method.name];

const isFitted = ({ chiSquared, target }: SurveyFit) => chiSquared <= target;

/** Each part's operator, from its rock cells to its readings in their own units. */
export function sensitivitiesOf(cache: OperatorCache, { parts }: Plan, { kind, level }: Checkpoint['operator']) {
  const layouts = parts.map(({ problem }) => layoutsOf(problem));
  const { operators, reused } = cache.get(layouts.flat(), kind, level);
  return {
    sensitivities: parts.map(({ problem }, i) => stacked(problem, operators.splice(0, layouts[i].length))),
    reused,
  };
}

function iterate(
  plan: Plan,
  fittings: readonly Fitting[],
  operator: Checkpoint['operator'],
  observer: Observer,
  resume?: Checkpoint,
): MethodResult {
  const models = plan.parts.map(({ problem }) => Float32Array.from(startingModel(problem)));
  const history = [...(resume?.history ?? [])];
  let last: MethodResult['last'];
  observer.stage?.('Inverting');
  const iterates = runIterates(methodOf(plan), fittings, models, resume?.state);
  try {
    let next = iterates.next();
    for (; !next.done; next = iterates.next()) {
      const { alpha, chiSquared, diagnostics, state, curves, notes, warnings } = next.value;
      history.push({ alpha, chiSquared, diagnostics });
      last = { curves, notes, warnings };
      observer.iteration?.(next.value, { operator, history, state });
    }
    return {
      models,
      preliminaries: fittings.map(({ preliminaries }) => preliminaries),
      history,
      last,
      stopReason: next.value,
    };
  } finally {
    iterates.return('stalled');
  }
}

/** Given the models that a coarser operator `found`, it only evaluates them again. */
function invertWith(
  cache: OperatorCache,
  plan: Plan,
  choice: Checkpoint['operator'],
  observer: Observer,
  from: { resume?: Checkpoint; found?: MethodResult },
) {
  observer.stage?.(`Building ${from.found ? 'a finer' : 'the'} ${choice.kind} operator`);
  const { sensitivities, reused } = sensitivitiesOf(cache, plan, choice);
  const fittings = plan.parts.map((part, i) =>
    fittingOf(cache.pool, sensitivities[i], part, {
      stage: observer.stage,
      preliminaries: from.found?.preliminaries[i],
      method: methodOf(plan),
      memo: cache.memo,
    }),
  );
  const found = from.found ?? iterate(plan, fittings, choice, observer, from.resume);
  observer.stage?.('Checking against exact prisms');
  const evaluated = fittings.map(({ evaluate }, i) => evaluate(found.models[i], choice.kind !== 'hierarchical'));
  const [fits, error] = [evaluated.flatMap((part) => part.fits), Math.max(...evaluated.map((part) => part.error))];
  return { ...found, evaluated, fits, operator: { ...choice, error, reused } };
}

type Run = ReturnType<typeof invertWith>;

function inversionOf(
  { pool }: OperatorCache,
  { parts, settings, errorLimit }: Plan,
  run: Run,
  strong: StrongRock = {},
): Inversion {
  const { evaluated, fits, history, operator, stopReason, last } = run;
  const channels = parts
    .flatMap(({ problem }, part) =>
      problem.channels.map((rows) => ({
        ...rows,
        values: within(evaluated[part].predicted, rows),
        flagged: run.preliminaries[part].flagged.filter((row) => row >= rows.start && row < rows.end),
      })),
    )
    .sort((a, b) => a.survey - b.survey);
  const predicted = joined(channels.map(({ values }) => values));
  const flagged = spansOf(channels).flatMap(({ start }, i) =>
    channels[i].flagged.map((row) => row - channels[i].start + start),
  );
  const total = (key: 'chiSquared' | 'target') => fits.reduce((sum, fit) => sum + fit[key], 0);
  const magnetic = parts.at(-1)!.problem.property === 'susceptibility' ? evaluated.at(-1) : undefined;
  const remarks = magnetic && magneticRemarks(parts.at(-1)!, magnetic, magnetic.fits.every(isFitted), strong);
  const warnings = [
    ...parts.flatMap(({ problem }) => problem.warnings),
    ...outlierWarnings(flagged, predicted.length),
    ...evaluated.flatMap((part) => part.warnings),
    ...(parts[0].problem.units ? rivalUnitWarnings(parts[0].problem.units) : []),
    ...fitWarnings(stopReason, fits, Boolean(parts[0].problem.units && !parts[0].settings.bounds)),
    ...(last?.warnings ?? []),
    ...(remarks?.warnings ?? []),
  ];
  if (operator.error > errorLimit) {
    warnings.push(
      `The ${operator.kind} operator differs from exact prisms by up to ${operator.error.toPrecision(2)} of the largest reading, and these data call for ${errorLimit.toPrecision(2)}.`,
    );
  }
  const { domain, estimatedHeight } = parts[0].problem;
  const units = unitModelOf(
    pool,
    parts.map(({ problem }) => problem),
    run.models,
  );
  return {
    ...(units && { units }),
    ...Object.fromEntries(parts.map(({ problem }, i) => [problem.property, evaluated[i].values])),
    ...(magnetic?.magnetization && { magnetization: magnetic.magnetization }),
    predicted,
    outcome: {
      stations: predicted.length,
      cells: cellCount(domain.mesh),
      rockCells: domain.count,
      iterations: history.length,
      chiSquared: total('chiSquared'),
      target: total('target'),
      converged: fits.every(isFitted),
      ...(fits.length > 1 && { surveys: fits }),
      stopReason,
      operator,
      history,
      ...(last?.curves && { curves: last.curves }),
      ...(settings.data.misfit === 'robust' && { flagged }),
      ...(estimatedHeight && { estimatedHeight }),
      ...(run.preliminaries[0].ground && { geology: run.preliminaries[0].ground.probabilities }),
      ...(remarks && { magnetization: remarks.magnetization }),
      notes: [
        ...parts.flatMap(({ problem }) => problem.notes),
        ...parts.flatMap((part, i) => [...evaluated[i].notes, ...signNotes(part, evaluated[i].values)]),
        ...[last, remarks].flatMap((source) => source?.notes ?? []),
      ],
      warnings,
    },
  };
}

/**
 * If the operator proves too coarse for the model found, a finer one evaluates that model, and the run
 * restarts only if the model then does not fit.
 */
function linearRun(cache: OperatorCache, plan: Plan, observer: Observer, resume?: Checkpoint): Run {
  const { operators, errorLimit } = plan;
  const resumedAt = operators.findIndex(
    ({ kind, level }) => kind === resume?.operator.kind && level === resume.operator.level,
  );
  let found: MethodResult | undefined;
  for (let step = Math.max(0, resumedAt); ; step++) {
    const { kind, level } = operators[step];
    const attempt = (from: Parameters<typeof invertWith>[4]) =>
      invertWith(cache, plan, { kind, level }, observer, from);
    const evaluated = found && attempt({ found });
    const run = evaluated?.fits.every(isFitted)
      ? evaluated
      : attempt({ resume: step === resumedAt ? resume : undefined });
    found = run;
    if (run.operator.error <= SAMPLING_MARGIN * errorLimit || step + 1 === operators.length) return run;
  }
}

/** Follows a linear run that found strong rock. `vectors` is its plan with a vector in each cell. */
function demagnetized(cache: OperatorCache, vectors: Plan, run: Run, observer: Observer) {
  observer.stage?.('Solving for self-demagnetization');
  const [preliminaries, part] = [run.preliminaries.at(-1)!, vectors.parts.at(-1)!];
  const { kind, level } = preliminaries.directions ? run.operator : vectors.operators[0];
  const sensitivity = sensitivitiesOf(cache, vectors, { kind, level }).sensitivities.at(-1)!;
  const { context } = contextOf(cache.pool, sensitivity, part, preliminaries.flagged);
  const { found, ...rest } = explainByInduction(context, run.models.at(-1)!, preliminaries.directions);
  if (!found) return { run, ...rest };
  const others = run.evaluated.slice(0, -1).flatMap(({ fits }) => fits);
  const steps = found.history.map((own) => ({
    alpha: null,
    chiSquared: others.reduce((sum, { chiSquared }) => sum + chiSquared, own),
    diagnostics: {},
  }));
  const result: MethodResult = {
    models: run.models.with(-1, found.model),
    preliminaries: run.preliminaries.with(-1, { ...preliminaries, directions: found.field }),
    history: [...run.history, ...steps],
    stopReason: run.stopReason,
  };
  const evaluatedWith = (choice: Checkpoint['operator']) =>
    invertWith(cache, vectors, choice, observer, { found: result });
  const last = evaluatedWith({ kind, level });
  const next = vectors.operators[vectors.operators.findIndex((one) => one.kind === kind && one.level === level) + 1];
  const finer =
    next && last.operator.error > vectors.errorLimit && evaluatedWith({ kind: next.kind, level: next.level });
  return { run: finer && finer.fits.every(isFitted) ? finer : last, ...rest };
}

/** Runs a plan. Only its first linear run gives checkpoints, so whatever follows that is repeated on resuming. */
export function invert(cache: OperatorCache, plan: Plan, observer: Observer = {}, resume?: Checkpoint): Inversion {
  // Where strong rock is expected, the linear run is only the start of the work.
  const share = hasStrongAnomaly(plan) ? 1 / STRONG_ROCK_COST.seconds : 1;
  const watcher: Observer = {
    stage: observer.stage,
    iteration: (iterate, checkpoint) =>
      observer.iteration?.({ ...iterate, progress: share * iterate.progress }, checkpoint),
  };
  const linear = linearRun(cache, mayDemagnetize(plan) ? withApparentReference(plan) : plan, watcher, resume);
  const apparent = linear.models.at(-1)!;
  const vectors = mayDemagnetize(plan) && isStrong(plan, apparent) && withVectors(plan);
  if (!vectors) return inversionOf(cache, plan, linear);
  const needsVectors = !linear.preliminaries.at(-1)!.directions && mayBeVectors(plan) && isDistorted(plan, apparent);
  const again: Observer = {
    stage: (text) => observer.stage?.(`Strong rock, as vectors. ${text}`),
    iteration: (_, { history }) => observer.stage?.(`Strong rock, as vectors. Step ${history.length}`),
  };
  const start = needsVectors ? linearRun(cache, withApparentReference(withPositiveAmplitudes(vectors)), again) : linear;
  let strong = demagnetized(cache, vectors, start, observer);
  if (strong.needsLinearStart) strong = demagnetized(cache, vectors, linear, observer);
  return { ...inversionOf(cache, plan, strong.run, strong), hasStrongRock: true };
}
