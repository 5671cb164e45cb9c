// The package's entry for scripts.
import { InputError } from '#engine/base/input-error';
import { OperatorCache } from '#engine/forward/operators/cache';
import { runTool } from '#engine/lab/tools/index';
import type { ToolName } from '#engine/lab/tools/names';
import { linearProblem, narrowed } from '#engine/lab/tools/tool-setup';
import type { Findings } from '#engine/lab/tools/tool';
import type { Operator } from '#engine/numerics/linalg/operator';
import type { Inputs } from '#engine/problem/inputs';
import { forwardModel, type ForwardRequest } from '#engine/run/forward';
import { invert, type Inversion, type Observer } from '#engine/run/invert';
import { planRun } from '#engine/run/plan';
import { grouped, keyed, readSettings, type Settings } from '#engine/run/settings';
import { synthesize, type Recipe } from '#engine/simulation/synthetic/recipe';
import { thisMachine } from '#main/runtime/machine';
import { startPool } from '#main/runtime/node-pool';
import { studyFor } from '#main/workflows/run/studies/index';

export * from '#engine/index';

/** As in a settings file. What is left out is automatic. */
export type GivenSettings = { readonly [Key in keyof Settings]?: Settings[Key] | string };

/**
 * min ‖operator·h − b‖² + α²‖h‖², with rows divided by their errors. A change in the rock cells is `scales` times h.
 */
export interface LinearProblem {
  /** It holds until the engine is given another problem, or is closed. */
  readonly operator: Operator;
  readonly b: Float64Array;
  readonly scales: Float64Array;
  /** The greatest χ² that counts as a fit. */
  readonly target: number;
}

/** Every call blocks until it is done. Bad input throws an `InputError`. */
export interface Engine {
  /** Reads the files at these paths, as `plumbline invert` does. */
  read(files: {
    readonly surveys: readonly string[];
    readonly mesh?: string;
    readonly topography?: string;
  }): Promise<Inputs>;
  /** Synthetic data over known bodies, with one realization of the noise. */
  synthesize(recipe: Recipe, seed?: number): Inputs;
  /** By the analytic prism formulas, unless an operator is named. */
  forward(request: Omit<ForwardRequest, 'operator' | 'memoryBytes'> & Partial<ForwardRequest>): Float64Array;
  invert(inputs: Inputs, settings?: GivenSettings, observer?: Observer): Inversion;
  /** For use with any of the solvers. */
  linearProblem(inputs: Inputs, settings?: GivenSettings): LinearProblem;
  tool(name: ToolName, inputs: Inputs, settings?: GivenSettings, options?: Readonly<Record<string, unknown>>): Findings;
  /** Frees its memory and threads. They do not keep the process alive in any case. */
  close(): void;
}

function checked(inputs: Inputs): Inputs {
  if (inputs.surveys.length === 0) throw new InputError('There is no survey.');
  for (const { name, stations, values, deviations } of inputs.surveys) {
    const columns = [stations.x, stations.y, stations.z, values, deviations ?? values];
    if (
      values.length === 0 ||
      columns.some((column) => !(column instanceof Float64Array) || column.length !== values.length)
    )
      throw new InputError(
        `${name}: its positions, values and deviations must be Float64Arrays of one length, and not empty.`,
      );
    const bad = values.findIndex(
      (value, i) => !Number.isFinite(value + stations.x[i] + stations.y[i]) || !((deviations?.[i] ?? 1) > 0),
    );
    if (bad >= 0)
      throw new InputError(`${name}: reading ${bad + 1} is not finite, or its deviation is not above zero.`);
  }
  return inputs;
}

/** `threads` defaults to the number of cores. */
export function openEngine({ threads }: { readonly threads?: number } = {}): Engine {
  const cache = new OperatorCache(startPool(threads));
  const machine = thisMachine();
  const toolSetupOf = (inputs: Inputs, given: GivenSettings = {}) => {
    const settings = grouped(readSettings(given, (key) => key));
    return { inputs: checked(inputs), settings, machine, cache, stage: () => {} };
  };
  return {
    async read(files) {
      const [{ readRunFiles }, { assembleInputs }, { EngineCache }] = await Promise.all([
        import('#main/workflows/run-file/import-requests'),
        import('#main/workflows/inputs/stored-inputs'),
        import('#main/runtime/engine-cache'),
      ]);
      return assembleInputs(await readRunFiles(files), new EngineCache());
    },
    synthesize: (recipe, seed) => synthesize(cache.pool, recipe, seed),
    forward: (request) => forwardModel(cache.pool, { operator: null, memoryBytes: machine.memoryBytes, ...request }),
    invert(inputs, given, observer) {
      const { settings } = toolSetupOf(inputs, given);
      if (studyFor(keyed(settings)))
        throw new InputError('These settings ask for many inversions. Run them with plumbline invert.');
      return invert(cache, planRun(inputs, settings, machine), observer);
    },
    linearProblem(inputs, given) {
      const { operator, b, scales, target } = linearProblem(narrowed(toolSetupOf(inputs, given), 'property'));
      return { operator, b, scales, target };
    },
    tool: (name, inputs, given, options) => runTool(name, toolSetupOf(inputs, given), options),
    close() {
      cache.clear();
      cache.pool.close();
    },
  };
}
