import { holesAmong, type Hole } from '../../native-workers/constraints/constraint';
import { averageBetween, passesOf } from '../../native-workers/constraints/hole-passes';
import { desurvey, type Position } from '../../native-workers/geometry/desurvey';
import type { Inputs } from '../../native-workers/inversion/inputs';
import { invert, type Inversion } from '../../native-workers/inversion/invert';
import { planRun, type Plan } from '../../native-workers/inversion/plan';
import type { Problem } from '../../native-workers/inversion/problem';
import { rootMeanSquare } from '../api/hole-tests';
import type { HoleTrace } from '../api/holes';
import type { HoleResult, Settings } from '../api/records';
import { thisMachine } from './machine';
import type { Workbench } from './workbench';

/** A set's traces have about this many segments in all, and each has from the least to the most. */
const SEGMENTS = { inAll: 20_000, least: 8, most: 100, inResult: 24 };

const rounded = (value: number, decimals: number) => Number(value.toFixed(decimals));

function traceOf({ collar, deviations, length }: Hole, segments: number) {
  const depths = Array.from({ length: segments + 1 }, (_, i) => (i * Math.max(length, 0.01)) / segments);
  const points = depths.map(desurvey(collar, deviations));
  return { depths, points: points.map(([x, y, z]): Position => [rounded(x, 2), rounded(y, 2), rounded(z, 2)]) };
}

export function holeTraces(holes: readonly Hole[], background: number): HoleTrace[] {
  const allowed = Math.min(SEGMENTS.most, Math.max(SEGMENTS.least, Math.floor(SEGMENTS.inAll / holes.length)));
  return holes.map((hole) => {
    const { name, used, length, samples } = hole;
    // No finer than the samples, or a run of point samples would be drawn as dashes.
    const pointCount = samples.filter(({ from, to }) => from === to).length;
    const { depths, points } = traceOf(hole, pointCount > 20 ? Math.min(allowed, pointCount >> 1) : allowed);
    const values = averageBetween(samples, depths).map(({ tally }) => tally.means[0] - background);
    return { name, used, length, samples: samples.length, points, values };
  });
}

function comparedCells(hole: Hole, { domain, background }: Problem, density: Float32Array) {
  const { dx, dz } = domain.mesh;
  const cells = passesOf(hole, domain).map(({ from, to, tally, cell: [i, j, k] }) => ({
    from: rounded(from, 2),
    to: rounded(to, 2),
    measured: rounded(tally.means[0] - background, 5),
    recovered: rounded(density[(j * dx.length + i) * dz.length + k], 5),
  }));
  const differences = cells.map(({ measured, recovered }) => recovered - measured);
  return { cells, misfit: cells.length > 0 ? rounded(rootMeanSquare(differences), 5) : null };
}

export function holeResults(
  { constraints }: Inputs,
  { parts: [{ problem }] }: Plan,
  { density }: Inversion,
): HoleResult[] {
  if (!density) return [];
  return holesAmong(constraints).map((hole) => ({
    name: hole.name,
    trace: traceOf(hole, hole.deviations.length > 1 ? SEGMENTS.inResult : 1).points,
    used: hole.used,
    ...comparedCells(hole, problem, density),
  }));
}

/** Inverts without one hole, by its place among all the run's, and compares that model with it. */
export function blindTested(
  inputs: Inputs,
  settings: Settings,
  place: number,
  workbench: Workbench,
): HoleResult['blind'] {
  const withheld = holesAmong(inputs.constraints)[place];
  const constraints = inputs.constraints?.map((constraint) =>
    constraint.type === 'holes'
      ? { ...constraint, holes: constraint.holes.filter((hole) => hole !== withheld) }
      : constraint,
  );
  const plan = planRun({ ...inputs, constraints }, settings, thisMachine());
  const { density, outcome } = invert(workbench.operators(settings.threads), plan);
  const { cells, misfit } = comparedCells(withheld, plan.parts[0].problem, density!);
  return { recovered: cells.map(({ recovered }) => recovered), misfit: misfit!, converged: outcome.converged };
}
