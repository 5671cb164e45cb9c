import { toWholeMesh } from '../geometry/domain';
import { cellCount } from '../geometry/mesh';
import type { CellVector } from '../linalg/operator';
import { dot, peakOf } from '../linalg/vectors';
import type { OperatorCache } from '../operators/cache';
import type { OperatorKind } from '../operators/choice';
import { operatorError } from '../operators/error-check';
import { badStationWarnings, findBadStations, withoutStations } from './bad-stations';
import type { Curves, Iterate, MethodState, StopReason } from './method';
import { METHODS } from './methods';
import type { Plan } from './plan';
import { startingModel } from './problem';
import { fitWarnings } from './verdict';
import { weighData } from './weighted-data';

export interface HistoryEntry {
  readonly alpha: number | null;
  readonly chiSquared: number;
  readonly diagnostics: Readonly<Record<string, number>>;
}

/** From this, a run goes on to the very model that it would have reached. */
export interface Checkpoint {
  readonly operator: { readonly kind: OperatorKind; readonly level: number };
  readonly history: readonly HistoryEntry[];
  readonly state: MethodState;
}

export interface Observer {
  /** Says what the run is doing between iterations. */
  stage?(text: string): void;
  /** The arrays hold only for the length of the call. */
  iteration?(iterate: Iterate, checkpoint: Checkpoint): void;
}

export interface Outcome {
  readonly stations: number;
  readonly cells: number;
  readonly rockCells: number;
  readonly iterations: number;
  readonly chiSquared: number;
  readonly target: number;
  readonly converged: boolean;
  readonly stopReason: StopReason;
  /** `error` is the greatest difference from exact prisms at sampled stations, over the largest datum. */
  readonly operator: {
    readonly kind: OperatorKind;
    readonly level: number;
    readonly error: number;
    readonly reused: boolean;
  };
  readonly history: readonly HistoryEntry[];
  /** From the last iteration, if the method has them. */
  readonly curves?: Curves;
  /** The stations that a robust misfit set aside, by their place in the data. */
  readonly flagged?: number[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export interface Inversion {
  /** Density contrast of the whole mesh in g/cm³, with NaN for air. */
  readonly density: Float32Array;
  readonly predicted: Float64Array;
  readonly outcome: Outcome;
}

/** A sample can miss the worst station, so the sampled error must clear its limit with room to spare. */
const SAMPLING_MARGIN = 0.7;

export const targetFor = (stations: number) => stations + Math.sqrt(2 * stations);

/** What a method came to. */
interface Found {
  readonly model: Float32Array;
  readonly history: readonly HistoryEntry[];
  readonly curves?: Curves;
  readonly flagged: number[];
  readonly stopReason: StopReason;
}

/** Given what a coarser operator `found`, it only judges that model again. */
function invertWith(
  cache: OperatorCache,
  plan: Plan,
  choice: Checkpoint['operator'],
  observer: Observer,
  { resume, found }: { resume?: Checkpoint; found?: Found },
) {
  const { settings } = plan;
  observer.stage?.(`Building the ${choice.kind} operator`);
  const { operator: sensitivity, reused } = cache.get(plan.problem, choice.kind, choice.level);
  let flagged = found?.flagged ?? [];
  if (settings.misfit === 'robust' && !found) {
    observer.stage?.('Looking for bad stations');
    flagged = findBadStations(cache.pool, sensitivity, plan.problem, settings);
  }
  const problem = withoutStations(plan.problem, flagged);
  const stations = problem.observed.length - flagged.length;
  const target = targetFor(stations);
  const { operator, data, regional, field, residualOf } = weighData(sensitivity, problem, settings.regional);
  const misfitOf = (model: CellVector) => {
    const residual = residualOf(model);
    return dot(residual, residual);
  };

  const history = [...((found ?? resume)?.history ?? [])];
  const model = new Float32Array(found?.model ?? resume?.state.arrays.model ?? startingModel(problem));
  let stopReason = found?.stopReason ?? 'no-signal';
  let curves = found?.curves;
  if (!found && (resume || misfitOf(model) > target)) {
    observer.stage?.('Inverting');
    const iterates = METHODS[settings.method].iterate({
      pool: cache.pool,
      problem,
      settings,
      operator,
      data,
      stations,
      target,
      resumeFrom: resume?.state,
    });
    try {
      let next = iterates.next();
      for (; !next.done; next = iterates.next()) {
        const { alpha, chiSquared, diagnostics, state } = next.value;
        history.push({ alpha, chiSquared, diagnostics });
        curves = next.value.curves;
        model.set(next.value.model);
        observer.iteration?.(next.value, { operator: choice, history, state });
      }
      stopReason = next.value;
    } finally {
      iterates.return(stopReason);
    }
  }

  const chiSquared = misfitOf(model);
  if (!Number.isFinite(chiSquared)) throw new Error('The inversion produced numbers that are not finite.');
  observer.stage?.('Checking against exact prisms');
  const error = operatorError(cache.pool, problem, model, field, settings.seed);
  const { predicted, notes } = regional.addedTo(field);
  return { model, predicted, notes, history, curves, flagged, stopReason, chiSquared, target, error, reused };
}

/**
 * Runs a plan. If the operator proves too coarse for the model found, a finer one judges that model, and the run starts
 * again only if the model then does not fit.
 */
export function invert(cache: OperatorCache, plan: Plan, observer: Observer = {}, resume?: Checkpoint): Inversion {
  const { problem, operators, errorLimit } = plan;
  const resumedAt = operators.findIndex(
    ({ kind, level }) => kind === resume?.operator.kind && level === resume.operator.level,
  );
  let found: Found | undefined;
  for (let rung = Math.max(0, resumedAt); ; rung++) {
    const { kind, level } = operators[rung];
    const attempt = (from: Parameters<typeof invertWith>[4]) =>
      invertWith(cache, plan, { kind, level }, observer, from);
    const judged = found && attempt({ found });
    const run =
      judged && judged.chiSquared <= judged.target
        ? judged
        : attempt({ resume: rung === resumedAt ? resume : undefined });
    found = run;
    if (run.error > SAMPLING_MARGIN * errorLimit && rung + 1 < operators.length) continue;

    const { chiSquared, target, stopReason, history, flagged, reused } = run;
    const stations = problem.observed.length;
    const warnings = [
      ...problem.warnings,
      ...badStationWarnings(flagged, stations),
      ...fitWarnings(stopReason, chiSquared, target, stations - flagged.length),
    ];
    if (run.error > errorLimit) {
      warnings.push(
        `The ${kind} operator differs from exact prisms by up to ${run.error.toPrecision(2)} mGal, and these data call for ${errorLimit.toPrecision(2)}.`,
      );
    }
    return {
      density: toWholeMesh(problem.domain, run.model, new Float32Array(cellCount(problem.domain.mesh))),
      predicted: run.predicted,
      outcome: {
        stations,
        cells: cellCount(problem.domain.mesh),
        rockCells: problem.domain.count,
        iterations: history.length,
        chiSquared,
        target,
        converged: chiSquared <= target,
        stopReason,
        operator: { kind, level, error: run.error / (peakOf(problem.observed) || 1), reused },
        history,
        ...(run.curves && { curves: run.curves }),
        ...(plan.settings.misfit === 'robust' && { flagged }),
        notes: [...problem.notes, ...run.notes],
        warnings,
      },
    };
  }
}
