// Prepares one property of a run for a method: its operator, its whitened data and its misfit test.
import type { Memo } from '#engine/base/memo';
import { variancesOfWeights } from '#engine/forward/depth-weight';
import { operatorErrors } from '#engine/forward/operators/error-check';
import { toWholeMesh } from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import { alongDirections, findDirections, vectorsOf } from '#engine/methods/directions';
import type { PriorContext } from '#engine/methods/fitted-models';
import { groundNote, revisedRegional } from '#engine/methods/ground-estimate';
import type { GroundEstimate } from '#engine/priors/histories/history-network';
import type { Method, MethodContext } from '#engine/methods/method';
import { targetFor } from '#engine/methods/target-misfit';
import { within, type CellVector, type Operator, type Span } from '#engine/numerics/linalg/operator';
import { dot, peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { AdaptiveVariance } from '#engine/priors/adaptive-variance';
import type { Prior } from '#engine/priors/prior';
import { regionalNotes } from '#engine/problem/regional-choice';
import { whitenData } from '#engine/problem/whitened-data';
import { anomaliesOf, type RegionalPart } from '#engine/survey/regional';
import { missingUnitWarnings } from './missing-unit';
import { findOutliers, withoutOutliers } from './outliers';
import type { Part } from './plan';

/** How one file's readings are fitted. */
export interface SurveyFit {
  readonly name: string;
  readonly stations: number;
  readonly chiSquared: number;
  readonly target: number;
}

/** What is estimated before a method starts. */
export interface Preliminaries {
  /** The rows that a robust misfit rejected as outliers. */
  readonly flagged: readonly number[];
  /** Of a vector inversion: each rock cell's unit vector, with all the east parts first, then north, then down. */
  readonly directions?: Float32Array;
  /** The regional fields, if the method's first estimate of the model revised them. */
  readonly regional?: readonly RegionalPart[];
  /** That estimate. It belongs to these very data, so a rerun with others must not be given it. */
  readonly ground?: GroundEstimate;
}

export function contextOf(
  pool: Pool,
  sensitivity: Operator,
  { problem: whole, settings }: Part,
  flagged: readonly number[],
) {
  const problem = withoutOutliers(whole, flagged);
  const countOf = ({ start, end }: Span) => end - start - flagged.filter((row) => row >= start && row < end).length;
  const counts = problem.groups.map(countOf);
  const fitsOf = (residual: Float64Array) =>
    problem.groups.flatMap((group, i): SurveyFit[] => {
      const misfitOf = (rows: Span) => dot(within(residual, rows), within(residual, rows));
      const [files, target] = [group.files ?? [group], targetFor(counts[i])];
      // Files that are fitted as one share its target as they share its misfit.
      return files.map((file) => ({
        name: file.name,
        stations: countOf(file),
        chiSquared: misfitOf(file),
        target: target * (files.length > 1 ? misfitOf(file) / misfitOf(group) || 1 / files.length : 1),
      }));
    });
  const weighted = whitenData(sensitivity, problem);
  const context: MethodContext = {
    pool,
    problem,
    settings,
    operator: weighted.operator,
    data: weighted.data,
    stations: counts.reduce((sum, count) => sum + count),
    target: counts.reduce((sum, count) => sum + targetFor(count), 0),
    counts,
    isFitted: (residual) => fitsOf(residual).every(({ chiSquared, target }) => chiSquared <= target),
  };
  return { context, weighted, fitsOf };
}

interface FittingOptions {
  readonly stage?: (text: string) => void;
  readonly preliminaries?: Preliminaries;
  /** Without it, the regional field is not revised. */
  readonly method?: Method;
  readonly memo?: Memo;
}

/** Estimates the preliminaries, unless they are given. */
export function fittingOf(
  pool: Pool,
  sensitivity: Operator,
  part: Part,
  { stage, preliminaries, method, memo }: FittingOptions = {},
) {
  const { settings } = part;
  const isVector = settings.magnetization === 'vector';
  const directionsWithout = (flagged: readonly number[]) => {
    const onRound = (round: number, of: number) =>
      stage?.(`Finding the directions of magnetization, ${round} of ${of}`);
    return findDirections(contextOf(pool, sensitivity, part, flagged).context, onRound);
  };
  if (settings.misfit === 'robust' && !preliminaries) stage?.('Looking for outliers');
  const flagged = preliminaries?.flagged ?? (settings.misfit === 'robust' ? findOutliers(part.problem) : []);
  const directions = isVector ? (preliminaries?.directions ?? directionsWithout(flagged)) : undefined;
  const scalar = () => (directions ? alongDirections(sensitivity, directions) : sensitivity);
  const first = preliminaries || !method?.estimateGround ? undefined : contextOf(pool, scalar(), part, flagged).context;
  if (first) stage?.('Choosing the prior');
  const ground = first ? method!.estimateGround!(first, memo) : preliminaries?.ground;
  const regional = first && ground ? revisedRegional(first.problem, sensitivity, ground) : preliminaries?.regional;
  const problem = regional ? { ...part.problem, regional } : part.problem;
  const { context, weighted, fitsOf } = contextOf(pool, scalar(), { problem, settings }, flagged);
  const [{ domain, blocks }, anomalies] = [problem, anomaliesOf(problem)];
  const onMesh = (rock: CellVector) => toWholeMesh(domain, rock, new Float32Array(cellCount(domain.mesh)));

  return {
    context: { ...context, ground },
    preliminaries: { flagged, directions, regional, ground } satisfies Preliminaries,
    fits: (model: CellVector) => context.isFitted(weighted.residualOf(model)),

    /** A model's fit and prediction, and the operator's error on it as a share of the largest datum. */
    evaluate(model: Float32Array, isExact = false) {
      const fits = fitsOf(weighted.residualOf(model));
      if (fits.some(({ chiSquared }) => !Number.isFinite(chiSquared)))
        throw new Error('The inversion produced numbers that are not finite.');
      const sources = directions ? vectorsOf(model, directions) : model;
      const errors = operatorErrors(pool, problem, sources, weighted.field, { seed: settings.seed, isExact });
      const predicted = weighted.regional.withRegional(weighted.field);
      return {
        predicted,
        notes: [...(ground ? [groundNote(ground)] : []), ...regionalNotes(problem, predicted, weighted.field)],
        warnings: missingUnitWarnings(
          context,
          model,
          fits.every(({ chiSquared, target }) => chiSquared <= target),
        ),
        fits,
        error: Math.max(...errors.map((error, i) => error / (peakOf(within(anomalies, blocks[i])) || 1))),
        values: onMesh(model),
        magnetization: directions && [0, 1, 2].map((axis) => onMesh(sources.subarray(axis * domain.count))),
      };
    },
  };
}

export type Fitting = ReturnType<typeof fittingOf>;

/** The prior of the minimum-norm update to `centre` that fits the data, concentrated where `centre` has bodies. */
export const refitPrior = (
  { pool, problem }: MethodContext,
  weights: PriorContext['weights'],
  centre: Float32Array,
): Prior => ({
  arrays: {},
  expect(_iteration, _model, out) {
    out.centre.set(centre);
    new AdaptiveVariance(pool, problem.domain, variancesOfWeights(weights)).fromModel(out.centre, out.variance);
    return 1;
  },
});
