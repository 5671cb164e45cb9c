import { toWholeMesh } from '../geometry/domain';
import { cellCount } from '../geometry/mesh';
import type { CellVector } from '../linalg/operator';
import { dot, peakOf } from '../linalg/vectors';
import type { OperatorCache } from '../operators/cache';
import type { OperatorKind } from '../operators/choice';
import { operatorError } from '../operators/error-check';
import { scaleRows } from '../operators/weighted';
import type { Curves, Iterate, MethodState, StopReason } from './method';
import { METHODS } from './methods';
import type { Plan } from './plan';
import { startingModel } from './problem';
import { regionalField } from './regional';
import { fitWarnings } from './verdict';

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

function invertWith(
  cache: OperatorCache,
  plan: Plan,
  choice: Checkpoint['operator'],
  observer: Observer,
  resume?: Checkpoint,
) {
  const { problem, settings } = plan;
  const { observed, deviations } = problem;
  observer.stage?.(`Building the ${choice.kind} operator`);
  const { operator, reused } = cache.get(problem, choice.kind, choice.level);
  const target = targetFor(observed.length);
  const regional = regionalField(problem, settings.regional);
  const field = new Float64Array(observed.length);
  const misfitOf = (model: CellVector) => {
    operator.apply(model, field);
    const residual = regional.projected(observed.map((value, i) => (value - field[i]) / deviations[i]));
    return dot(residual, residual);
  };

  const history = [...(resume?.history ?? [])];
  const model = new Float32Array(resume?.state.arrays.model ?? startingModel(problem));
  let stopReason: StopReason = 'no-signal';
  let curves: Curves | undefined;
  if (resume || misfitOf(model) > target) {
    observer.stage?.('Inverting');
    const iterates = METHODS[settings.method].iterate({
      pool: cache.pool,
      problem,
      settings,
      operator: regional.hiddenFrom(
        scaleRows(
          operator,
          deviations.map((sd) => 1 / sd),
        ),
      ),
      data: regional.projected(observed.map((value, i) => value / deviations[i])),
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
  return { model, predicted, notes, history, curves, stopReason, chiSquared, target, error, reused };
}

/** Runs a plan. If the operator proves too coarse for the model found, the run starts again with a finer one. */
export function invert(cache: OperatorCache, plan: Plan, observer: Observer = {}, resume?: Checkpoint): Inversion {
  const { problem, operators, errorLimit } = plan;
  const resumedAt = operators.findIndex(
    ({ kind, level }) => kind === resume?.operator.kind && level === resume.operator.level,
  );
  for (let rung = Math.max(0, resumedAt); ; rung++) {
    const { kind, level } = operators[rung];
    const run = invertWith(cache, plan, { kind, level }, observer, rung === resumedAt ? resume : undefined);
    if (run.error > SAMPLING_MARGIN * errorLimit && rung + 1 < operators.length) continue;

    const { chiSquared, target, stopReason, history, reused } = run;
    const stations = problem.observed.length;
    const warnings = [...problem.warnings, ...fitWarnings(stopReason, chiSquared, target, stations)];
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
        notes: [...problem.notes, ...run.notes],
        warnings,
      },
    };
  }
}
