import { cellCount } from '../geometry/mesh';
import { rangeOf } from '../geometry/points';
import { peakOf } from '../linalg/vectors';
import { operatorLadder, type OperatorOption } from '../operators/choice';
import type { Inputs } from './inputs';
import { methodFor, METHODS } from './methods';
import { setUpProblem, type Problem } from './problem';
import type { MethodName, Settings } from './settings';

export interface Machine {
  readonly cores: number;
  readonly memoryBytes: number;
}

/** A run with every choice made and checked, before any work. */
export interface Plan {
  readonly problem: Problem;
  readonly settings: Settings & { readonly method: MethodName; readonly seed: number; readonly background: number };
  readonly operators: readonly OperatorOption[];
  /** The operator's greatest allowed error, in mGal. */
  readonly errorLimit: number;
  /** Rough figures for the whole run. */
  readonly estimate: { readonly seconds: number; readonly bytes: number };
}

const RUNTIME_BYTES = 100 * 2 ** 20;
/** The result, its check and its copy on the way out. */
const BYTES_PER_MESH_CELL = 32;
const CONSTRAINT_BYTES_PER_CELL = 44;

export function planRun(inputs: Inputs, given: Settings, machine: Machine): Plan {
  const name = methodFor(given);
  const problem = setUpProblem(inputs, given);
  const { background } = problem;
  const settings = { ...METHODS[name].resolve(given, problem), method: name, seed: given.seed ?? 1, background };
  const peak = peakOf(problem.observed);
  const errorLimit = Math.min(1e-3 * peak, 0.1 * rangeOf(problem.deviations)[0]);
  const workload = METHODS[name].workload(settings, problem);
  const bytesPerCell = BYTES_PER_MESH_CELL + (inputs.constraints?.length ? CONSTRAINT_BYTES_PER_CELL : 0);
  const bytes = workload.bytes + RUNTIME_BYTES + bytesPerCell * cellCount(problem.domain.mesh);
  const demands = { kind: settings.operator, errorLimit: errorLimit / peak || 1, memoryBytes: machine.memoryBytes };
  const operators = operatorLadder(problem, { ...workload, bytes }, demands);
  // Only the operator's share of the work uses every thread, and memory limits that.
  const speedUp = Math.min(settings.threads ?? machine.cores, machine.cores) ** 0.7;
  const seconds = workload.seconds + (operators[0].seconds - workload.seconds) / speedUp;
  return { problem, settings, operators, errorLimit, estimate: { seconds, bytes: operators[0].bytes } };
}
