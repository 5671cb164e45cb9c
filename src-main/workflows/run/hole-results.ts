import { desurvey, type Position } from '#engine/geometry/desurvey';
import { compositesBetween, interceptsOf } from '#engine/problem/constraints/composites';
import { holeForProperty, holesAmong, type Hole } from '#engine/problem/constraints/constraint';
import type { Inputs } from '#engine/problem/inputs';
import type { Problem } from '#engine/problem/problem';
import { invert, type Inversion } from '#engine/run/invert';
import { withLoggedUnits } from '#engine/problem/unit-table';
import { planRun, type Plan } from '#engine/run/plan';
import { grouped } from '#engine/run/settings';
import { MISFIT_DECIMALS, rootMeanSquare, type HoleLog, type HoleResult } from '#main/contract/hole-tests';
import type { HoleTrace } from '#main/contract/holes';
import type { Settings } from '#main/contract/records';
import { thisMachine } from '#main/runtime/machine';
import type { EngineCache } from '#main/runtime/engine-cache';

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
    const { name, used, length, samples, susceptibilities = [] } = hole;
    // No finer than the samples, or a run of point samples would be drawn as dashes.
    const pointCounts = [samples, susceptibilities].map((own) => own.filter(({ from, to }) => from === to).length);
    const { depths, points } = traceOf(
      hole,
      Math.min(allowed, ...pointCounts.flatMap((count) => (count > 20 ? [count >> 1] : []))),
    );
    const means = (own: typeof samples, host: number) =>
      compositesBetween(own, depths).map(({ composite }) => composite.means[0] - host);
    return {
      name,
      used,
      length,
      points,
      samples: { density: samples.length, susceptibility: susceptibilities.length },
      values: { density: means(samples, background), susceptibility: means(susceptibilities, 0) },
    };
  });
}

function logOf(hole: Hole, { property, domain, background }: Problem, model: Float32Array): HoleLog {
  const { dx, dz } = domain.mesh;
  const decimals = MISFIT_DECIMALS[property] + 2;
  const cells = interceptsOf(holeForProperty(property, hole), domain).map(
    ({ from, to, composite, cell: [i, j, k] }) => ({
      from: rounded(from, 2),
      to: rounded(to, 2),
      measured: rounded(composite.means[0] - background, decimals),
      recovered: rounded(model[(j * dx.length + i) * dz.length + k], decimals),
    }),
  );
  const differences = cells.map(({ measured, recovered }) => recovered - measured);
  return { property, cells, misfit: cells.length > 0 ? rounded(rootMeanSquare(differences), decimals) : null };
}

/** One for each of the run's properties. */
const logsOf = (hole: Hole, { parts }: Plan, inversion: Inversion) =>
  parts.map(({ problem }) => logOf(hole, problem, inversion[problem.property]!));

export function holeResults({ constraints }: Inputs, plan: Plan, inversion: Inversion): HoleResult[] {
  return holesAmong(withLoggedUnits(constraints ?? [], plan.parts[0].problem.units)).map((hole) => {
    const [first, second] = logsOf(hole, plan, inversion);
    const { points } = traceOf(hole, hole.deviations.length > 1 ? SEGMENTS.inResult : 1);
    return { name: hole.name, trace: points, used: hole.used, ...first, ...(second && { second }) };
  });
}

/** Inverts without one hole, by its place among all the run's, and compares that model with it. */
export function runBlindTest(
  inputs: Inputs,
  settings: Settings,
  place: number,
  engineCache: EngineCache,
): HoleResult['blind'] {
  const withheld = holesAmong(inputs.constraints)[place];
  const constraints = inputs.constraints?.map((constraint) =>
    constraint.type === 'holes'
      ? { ...constraint, holes: constraint.holes.filter((hole) => hole !== withheld) }
      : constraint,
  );
  const plan = planRun({ ...inputs, constraints }, grouped(settings), thisMachine(), engineCache.memo);
  const inversion = invert(engineCache.operators(settings.threads), plan);
  const [first, second] = logsOf(withheld, plan, inversion).map(({ cells, misfit }) => ({
    recovered: cells.map(({ recovered }) => recovered),
    misfit: misfit ?? 0,
  }));
  return { ...first, ...(second && { second }), converged: inversion.outcome.converged };
}
