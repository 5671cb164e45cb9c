import { InputError } from '#engine/base/input-error';
import type { Memo } from '#engine/base/memo';
import { PROPERTY_NAMES } from '#engine/forward/fields/quantities';
import {
  describeBytes,
  operatorCandidates,
  type OperatorOption,
  type Workload,
} from '#engine/forward/operators/choice';
import { layoutsOf } from '#engine/forward/operators/stack';
import { cellCount } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import type { CommonSettings, Method } from '#engine/methods/method';
import { within } from '#engine/numerics/linalg/operator';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { extraExponent, hasFastDecay, regionalFactor, defaultWeighting } from '#engine/priors/weighting';
import { holesAmong } from '#engine/problem/constraints/constraint';
import type { Inputs } from '#engine/problem/inputs';
import { estimatesErrors, type Problem } from '#engine/problem/problem';
import { regionalSetting } from '#engine/problem/regional-choice';
import { isKeptLinear } from '#engine/problem/remanence';
import { setUpProblems } from '#engine/problem/set-up';
import type { ValuesOf } from '#engine/problem/setting';
import { propertySettings, type PropertySettings } from '#engine/problem/settings';
import { anomaliesOf } from '#engine/survey/regional';
import { METHODS, type MethodName, type OWN_SETTINGS } from './methods';
import { methodFor, withValues, type RunSettings } from './settings';

export interface Machine {
  readonly cores: number;
  readonly memoryBytes: number;
  /** A host's own limit on arrays outside WebAssembly, which is all but the operator. */
  readonly arrayBytes?: number;
  /** Its time for some work, over that of the machine that the estimates were fitted on. */
  readonly slowness?: () => number;
}

/** A run's settings with the method chosen and its defaults filled in. */
export type ResolvedSettings = RunSettings & { readonly method: { readonly name: MethodName } };

/** What the method is given for one property. */
export type PartSettings = CommonSettings & ValuesOf<typeof OWN_SETTINGS> & { readonly method: MethodName };

/** One property of a run: its problem, and the settings resolved for it. */
export interface Part {
  readonly problem: Problem;
  readonly settings: PartSettings;
}

/** A run with every choice made and checked, before any work. */
export interface Plan {
  /** Density comes first. */
  readonly parts: readonly Part[];
  /** Fully resolved, so that they reproduce the run. */
  readonly settings: ResolvedSettings;
  /** Runs in place of the method that the settings name. */
  readonly method?: Method;
  readonly operators: readonly OperatorOption[];
  readonly machine: Machine;
  /** The operator's greatest allowed error, as a share of the largest datum of each kind. */
  readonly errorLimit: number;
  /** Rough time and peak memory of the whole run, and the time of another with its operator. */
  readonly estimate: { readonly seconds: number; readonly bytes: number; readonly rerunSeconds: number };
}

export const RUNTIME_BYTES = 150 * 2 ** 20;
/** For starting, and for reading, placing and writing each reading and cell. */
const [START_SECONDS, SECONDS_PER_READING, SECONDS_PER_MESH_CELL] = [0.4, 2.5e-5, 3e-7];
/** For reading each sample of a drill hole, and for compositing it in every run. */
const [BYTES_PER_SAMPLE, SECONDS_PER_SAMPLE, COMPOSITING_SECONDS] = [1000, 5e-6, 1.5e-6];
const ERROR_SECONDS_PER_READING = 7e-5;
/** A shorter run is not worth timing the machine for. */
const LEAST_TIMED_SECONDS = 3;
/** The result, its check and its copy on the way out. */
const BYTES_PER_MESH_CELL = 32;
const CONSTRAINT_BYTES_PER_CELL = 44;
/** For finding directions, and for coupling two properties. */
const EXTRA_BYTES_PER_CELL = 120;

/** A share of the inducing field. An anomaly this large takes rock of well over 0.1 SI, unless it outcrops. */
const STRONG_ANOMALY = 0.03;
/** The time of a run with self-demagnetization, and its memory beyond the runtime's, over those of a linear one. */
export const STRONG_ROCK_COST = { seconds: 8, bytes: 4 };
/** The time of the products and priors of a run that finds directions, or that couples two properties, over those of another. */
const STAGED_COST = 2.5;

/** Whether a run solves for self-demagnetization, should its rock prove strong. A given direction already includes it. */
export function mayDemagnetize({ parts, settings }: Pick<Plan, 'parts' | 'settings'>): boolean {
  const [{ problem }, { magnetization, demagnetization }] = [parts.at(-1)!, settings.properties.susceptibility];
  const isInduced = problem.property === 'susceptibility' && (magnetization ?? 'induced') === 'induced';
  // A reduction to the pole is wrong for such rock, and exact hole averages hold only for the linear model.
  const isSuited = !problem.averagedHoles?.length && !problem.channels.some(({ atPole }) => atPole);
  return isInduced && isSuited && demagnetization !== 'off' && !isKeptLinear(settings);
}

export function hasStrongAnomaly(plan: Pick<Plan, 'parts' | 'settings'>): boolean {
  const { problem } = plan.parts.at(-1)!;
  if (!mayDemagnetize(plan) || problem.blocks[0].kernels.length > 1) return false;
  const anomalies = anomaliesOf(problem);
  return problem.channels.some((rows) => peakOf(within(anomalies, rows)) > STRONG_ANOMALY * rows.field!.intensity);
}

function partOf(problem: Problem, own: PropertySettings, settings: RunSettings, method: MethodName): Part {
  const { name, ...ofMethod } = settings.method;
  const given = {
    ...ofMethod,
    ...own,
    ...(problem.magnetism === 'remanent' && { magnetization: 'vector' as const }),
    method,
    weighting: ofMethod.weighting ?? defaultWeighting(problem),
    misfit: settings.data.misfit,
    tiles: settings.compute.tiles,
    seed: settings.compute.seed ?? 1,
  };
  const resolved = { ...given, ...METHODS[method].resolve(given, problem) };
  const factor = regionalFactor(problem.aperture);
  const usual = resolved.depthExponent && Number((factor * resolved.depthExponent + extraExponent(problem)).toFixed(3));
  const isRegional = factor < 1 && usual && given.depthExponent === null;
  const note = `The weighting exponent for ${problem.property} is lowered to ${usual}, since the survey is far wider than the crust is thick.`;
  return {
    problem: isRegional ? { ...problem, notes: [...problem.notes, note] } : problem,
    settings: { ...resolved, depthExponent: given.depthExponent ?? usual, method },
  };
}

/** `given`, with what was resolved for these parts. The first part's choices stand for the method's. */
export function settingsOfParts(given: RunSettings, parts: readonly Part[]): ResolvedSettings {
  const [density, magnetic] = PROPERTY_NAMES.map((name) => parts.find(({ problem }) => problem.property === name));
  const [{ settings: first }] = parts;
  const resolved = <Group extends object>(group: Group, from?: Partial<Group>) =>
    Object.fromEntries(Object.keys(group).map((name) => [name, from?.[name as keyof Group] ?? null])) as Group;
  const { properties } = given;
  return {
    ...given,
    data: { ...given.data, field: magnetic ? given.data.field : null },
    properties: {
      density: {
        ...resolved(properties.density, density?.settings),
        background: density?.problem.background ?? properties.density.background,
      },
      susceptibility: magnetic
        ? // The run itself may yet revise an automatic magnetization.
          {
            ...resolved(properties.susceptibility, magnetic.settings),
            magnetization: properties.susceptibility.magnetization,
          }
        : { ...properties.susceptibility, magnetization: null, demagnetization: null },
    },
    method: { ...resolved(given.method, first), name: first.method },
    compute: { ...given.compute, seed: first.seed },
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
    products: (hasStage ? STAGED_COST : 1) * Math.max(...workloads.map(({ products }) => products)),
    bytes: workloads.reduce((sum, { bytes }) => sum + bytes, fixedBytes),
    seconds: (hasStage ? STAGED_COST : 1) * workloads.reduce((sum, { seconds }) => sum + seconds, 0),
    prefersDense: workloads[0].prefersDense,
  };
}

export function planRun(inputs: Inputs, given: RunSettings, machine: Machine, memo?: Memo): Plan {
  const samples = holesAmong(inputs.constraints).reduce(
    (sum, hole) => sum + hole.samples.length + (hole.susceptibilities?.length ?? 0),
    0,
  );
  return planProblems(
    setUpProblems(inputs, withValues(given, { method: methodFor(given) }), memo),
    given,
    machine,
    samples,
  );
}

/** `samples` counts those of the drill holes. */
export function planProblems(problems: readonly Problem[], given: RunSettings, machine: Machine, samples = 0): Plan {
  const method = methodFor(given);
  const properties = problems.map(({ property }) => property);
  const parts = problems.map((problem) =>
    partOf(problem, propertySettings(problem.property, properties, given), given, method),
  );
  const regional = given.data.regional ?? regionalSetting(problems);
  const settings = settingsOfParts({ ...given, data: { ...given.data, regional } }, parts);
  const limits = problems.flatMap((problem) => {
    const anomalies = anomaliesOf(problem);
    return problem.blocks.map(
      (rows) => (0.1 * rangeOf(within(problem.deviations, rows))[0]) / peakOf(within(anomalies, rows)),
    );
  });
  const errorLimit = Math.min(1e-3, ...limits);
  const workload = workloadOf(parts);
  if (workload.bytes > (machine.arrayBytes ?? Infinity))
    throw new InputError(
      `This run would need about ${describeBytes(workload.bytes)} of arrays, and the desktop application can hold ${describeBytes(machine.arrayBytes!)}. Use larger cells or fewer stations, or split it into tiles (--tiles).`,
    );
  const demands = { kind: settings.compute.operator, errorLimit, memoryBytes: machine.memoryBytes };
  const operators = operatorCandidates(problems.flatMap(layoutsOf), workload, demands);
  // Only the operator's share of the work uses every thread, and memory limits that.
  const speedUp = Math.min(settings.compute.threads ?? machine.cores, machine.cores) ** 0.7;
  const [first] = operators;
  // Such data usually need the next operator too, to check the first.
  const second = problems.some(hasFastDecay) ? operators.at(1) : undefined;
  const [buildSeconds, held] = [first.buildSeconds + (second?.buildSeconds ?? 0), (second ?? first).bytes];
  const isStrong = hasStrongAnomaly({ parts, settings });
  const factor = isStrong ? STRONG_ROCK_COST.seconds : 1;
  const solving = factor * (workload.seconds + (first.seconds - first.buildSeconds - workload.seconds) / speedUp);
  const rerun = solving + COMPOSITING_SECONDS * samples;
  const readings = problems.reduce((sum, { observed }) => sum + observed.length, 0);
  // Errors that are not given are estimated from patches of the readings.
  const estimated = problems.some(estimatesErrors) ? ERROR_SECONDS_PER_READING * readings : 0;
  const handling =
    estimated +
    SECONDS_PER_READING * readings +
    SECONDS_PER_MESH_CELL * cellCount(problems[0].domain.mesh) +
    SECONDS_PER_SAMPLE * samples;
  const seconds = START_SECONDS + handling + ((isStrong ? 3 : 1) * buildSeconds) / speedUp + rerun;
  const slowness = seconds > LEAST_TIMED_SECONDS ? (machine.slowness?.() ?? 1) : 1;
  const bytes = isStrong ? RUNTIME_BYTES + STRONG_ROCK_COST.bytes * (held - RUNTIME_BYTES) : held;
  const estimate = {
    seconds: slowness * seconds,
    rerunSeconds: slowness * rerun,
    bytes: bytes + BYTES_PER_SAMPLE * samples,
  };
  return { parts, settings, operators, machine, errorLimit, estimate };
}
