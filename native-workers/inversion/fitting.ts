// One property of a run, made ready for a method: its operator, its weighted data and the test of a fit.
import { toWholeMesh } from '../geometry/domain';
import { cellCount } from '../geometry/mesh';
import type { CellVector, Operator } from '../linalg/operator';
import { dot, peakOf } from '../linalg/vectors';
import { operatorErrors } from '../operators/error-check';
import { within } from '../operators/stack';
import type { Pool } from '../simd/pool';
import { findBadStations, withoutStations } from './bad-stations';
import { alongDirections, findDirections, vectorsOf } from './directions';
import type { MethodContext } from './method';
import { targetFor } from './misfit-aim';
import type { Part } from './plan';
import { weighData } from './weighted-data';

/** How one file's readings are fitted. */
export interface SurveyFit {
  readonly name: string;
  readonly stations: number;
  readonly chiSquared: number;
  readonly target: number;
}

/** What is settled before a method starts. */
export interface Findings {
  /** The rows that a robust misfit set aside. */
  readonly flagged: readonly number[];
  /** Of a vector inversion: each rock cell's unit vector, with all the east parts first, then north, then down. */
  readonly directions?: Float32Array;
}

function contextOf(pool: Pool, sensitivity: Operator, { problem: whole, settings }: Part, flagged: readonly number[]) {
  const problem = withoutStations(whole, flagged);
  const counts = problem.groups.map(
    ({ start, end }) => end - start - flagged.filter((row) => row >= start && row < end).length,
  );
  const fitsOf = (residual: Float64Array) =>
    problem.groups.map((group, i): SurveyFit => {
      const own = within(residual, group);
      return { name: group.name, stations: counts[i], chiSquared: dot(own, own), target: targetFor(counts[i]) };
    });
  const weighted = weighData(sensitivity, problem, settings.regional);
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

/** Given `findings`, it does not look for them again. */
export function fittingOf(
  pool: Pool,
  sensitivity: Operator,
  part: Part,
  stage?: (text: string) => void,
  findings?: Findings,
) {
  const { problem, settings } = part;
  const isVector = settings.magnetization === 'vector';
  const directionsWithout = (flagged: readonly number[]) => {
    stage?.('Finding the directions of magnetization');
    return findDirections(contextOf(pool, sensitivity, part, flagged).context);
  };
  let flagged = findings?.flagged ?? [];
  let directions = isVector ? (findings?.directions ?? directionsWithout([])) : undefined;
  const scalar = () => (directions ? alongDirections(sensitivity, directions) : sensitivity);
  if (settings.misfit === 'robust' && !findings) {
    stage?.('Looking for bad stations');
    flagged = findBadStations(pool, scalar(), problem, settings);
    if (isVector && flagged.length > 0) directions = directionsWithout(flagged);
  }
  const { context, weighted, fitsOf } = contextOf(pool, scalar(), part, flagged);
  const { domain, blocks, observed } = problem;
  const onMesh = (rock: CellVector) => toWholeMesh(domain, rock, new Float32Array(cellCount(domain.mesh)));

  return {
    context,
    findings: { flagged, directions } satisfies Findings,
    fits: (model: CellVector) => context.isFitted(weighted.residualOf(model)),

    /** A model's fit and prediction, and the operator's error on it as a share of the largest datum. */
    judge(model: Float32Array) {
      const fits = fitsOf(weighted.residualOf(model));
      if (fits.some(({ chiSquared }) => !Number.isFinite(chiSquared)))
        throw new Error('The inversion produced numbers that are not finite.');
      const sources = directions ? vectorsOf(model, directions) : model;
      const errors = operatorErrors(pool, problem, sources, weighted.field, settings.seed);
      return {
        ...weighted.regional.addedTo(weighted.field),
        fits,
        error: Math.max(...errors.map((error, i) => error / (peakOf(within(observed, blocks[i])) || 1))),
        values: onMesh(model),
        magnetization: directions && [0, 1, 2].map((axis) => onMesh(sources.subarray(axis * domain.count))),
      };
    },
  };
}

export type Fitting = ReturnType<typeof fittingOf>;
