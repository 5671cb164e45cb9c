import { operatorLadder, type OperatorOption, type Workload } from '#engine/forward/operators/choice';
import { layoutsOf } from '#engine/forward/operators/stack';
import { cellCount } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import type { Method } from '#engine/methods/method';
import { within } from '#engine/numerics/linalg/operator';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { extraExponent, regionalFactor, usualWeighting } from '#engine/priors/weighting';
import type { Inputs } from '#engine/problem/inputs';
import type { Problem } from '#engine/problem/problem';
import { settingsFor, settingsOfRun } from '#engine/problem/property-settings';
import { regionalSetting } from '#engine/problem/regional-choice';
import { setUpProblems } from '#engine/problem/set-up';
import type { MethodName, Settings } from '#engine/problem/settings';
import { anomaliesOf } from '#engine/survey/regional';
import { methodFor, METHODS } from './methods';

export interface Machine {
  readonly cores: number;
  readonly memoryBytes: number;
}

export type ResolvedSettings = Settings & { readonly method: MethodName; readonly seed: number };

/** One property of a run, with the settings as it sees them. */
export interface Part {
  readonly problem: Problem;
  readonly settings: ResolvedSettings;
}

/** A run with every choice made and checked, before any work. */
export interface Plan {
  /** Density comes first. */
  readonly parts: readonly Part[];
  /** Of the whole run. Given again, they repeat it. */
  readonly settings: ResolvedSettings;
  /** Runs in place of the method that the settings name. */
  readonly method?: Method;
  readonly operators: readonly OperatorOption[];
  /** The operator's greatest allowed error, as a share of the largest datum of each kind. */
  readonly errorLimit: number;
  /** Rough figures for the whole run. */
  readonly estimate: { readonly seconds: number; readonly bytes: number };
}

const RUNTIME_BYTES = 100 * 2 ** 20;
/** The result, its check and its copy on the way out. */
const BYTES_PER_MESH_CELL = 32;
const CONSTRAINT_BYTES_PER_CELL = 44;
/** For finding directions, and for coupling two properties. */
const EXTRA_BYTES_PER_CELL = 120;

function partOf(problem: Problem, given: Settings, method: MethodName): Part {
  const resolved = METHODS[method].resolve(
    { ...given, weighting: given.weighting ?? usualWeighting(problem) },
    problem,
  );
  const factor = regionalFactor(problem.aperture);
  const usual = resolved.depthExponent && Number((factor * resolved.depthExponent + extraExponent(problem)).toFixed(3));
  const isRegional = factor < 1 && usual && given.depthExponent === null;
  const note = `The weighting exponent for ${problem.property} is lowered to ${usual}, since the survey is far wider than the crust is thick.`;
  const background = problem.property === 'density' ? problem.background : given.background;
  return {
    problem: isRegional ? { ...problem, notes: [...problem.notes, note] } : problem,
    settings: { ...resolved, depthExponent: given.depthExponent ?? usual, method, seed: given.seed ?? 1, background },
  };
}

function workloadOf(parts: readonly Part[]): Workload {
  const workloads = parts.map(({ problem, settings }) => METHODS[settings.method].workload(settings, problem));
  const hasStage = parts.length > 1 || parts[0].settings.magnetization === 'vector';
  const bytesPerCell =
    BYTES_PER_MESH_CELL +
    (parts.some(({ problem }) => problem.cellBounds ?? problem.reference ?? problem.known)
      ? CONSTRAINT_BYTES_PER_CELL
      : 0) +
    (hasStage ? EXTRA_BYTES_PER_CELL : 0);
  const fixedBytes = RUNTIME_BYTES + parts.length * bytesPerCell * cellCount(parts[0].problem.domain.mesh);
  return {
    products: (hasStage ? 1.5 : 1) * Math.max(...workloads.map(({ products }) => products)),
    bytes: workloads.reduce((sum, { bytes }) => sum + bytes, fixedBytes),
    seconds: workloads.reduce((sum, { seconds }) => sum + seconds, 0),
    prefersDense: workloads[0].prefersDense,
  };
}

export const planRun = (inputs: Inputs, given: Settings, machine: Machine) =>
  planProblems(setUpProblems(inputs, given), given, machine);

export function planProblems(problems: readonly Problem[], given: Settings, machine: Machine): Plan {
  const method = methodFor(given);
  const properties = problems.map(({ property }) => property);
  const parts = problems.map((problem) => partOf(problem, settingsFor(problem.property, properties, given), method));
  const settings = {
    ...settingsOfRun<ResolvedSettings>(Object.fromEntries(parts.map((part) => [part.problem.property, part.settings]))),
    regional: given.regional ?? regionalSetting(problems),
  };
  const limits = problems.flatMap((problem) => {
    const anomalies = anomaliesOf(problem);
    return problem.blocks.map(
      (rows) => (0.1 * rangeOf(within(problem.deviations, rows))[0]) / peakOf(within(anomalies, rows)),
    );
  });
  const errorLimit = Math.min(1e-3, ...limits);
  const workload = workloadOf(parts);
  const demands = { kind: settings.operator, errorLimit, memoryBytes: machine.memoryBytes };
  const operators = operatorLadder(problems.flatMap(layoutsOf), workload, demands);
  // Only the operator's share of the work uses every thread, and memory limits that.
  const speedUp = Math.min(settings.threads ?? machine.cores, machine.cores) ** 0.7;
  const seconds = workload.seconds + (operators[0].seconds - workload.seconds) / speedUp;
  return { parts, settings, operators, errorLimit, estimate: { seconds, bytes: operators[0].bytes } };
}
