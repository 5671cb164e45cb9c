// The user's problem, made ready for a tool.
import { COMPONENTS } from '#engine/forward/fields/quantities';
import type { OperatorCache } from '#engine/forward/operators/cache';
import { pointsWithin } from '#engine/forward/operators/stack';
import type { Grid } from '#engine/geometry/grid';
import type { Points } from '#engine/geometry/points';
import { within, type Operator } from '#engine/numerics/linalg/operator';
import { residualOf, scaleColumns } from '#engine/numerics/linalg/operator-algebra';
import { cellWeights } from '#engine/priors/weighting';
import type { Inputs } from '#engine/problem/inputs';
import { propertiesOf, startingModel, type Problem } from '#engine/problem/problem';
import { setUpProblems } from '#engine/problem/set-up';
import { fittingOf } from '#engine/run/fitting';
import { sensitivitiesOf } from '#engine/run/invert';
import { planRun, type Machine, type Part, type Plan } from '#engine/run/plan';
import { grouped, keyed, ofMethod, withValues, type RunSettings, type Settings } from '#engine/run/settings';

export interface ToolSetup {
  readonly inputs: Inputs;
  readonly settings: RunSettings;
  readonly machine: Machine;
  readonly cache: OperatorCache;
  /** Says what the tool is doing. */
  stage(text: string): void;
}

/** With the surveys of one property, or only the first survey, and a warning if that leaves any out. */
export function narrowed(setup: ToolSetup, to: 'property' | 'survey'): ToolSetup & { readonly warnings: string[] } {
  const { inputs, settings } = setup;
  const [property] = propertiesOf(inputs.surveys);
  const ofProperty = inputs.surveys.filter(({ component }) => COMPONENTS[component].property === property);
  const surveys = to === 'survey' ? ofProperty.slice(0, 1) : ofProperty;
  const isAll = surveys.length === inputs.surveys.length;
  return {
    ...setup,
    inputs: { ...inputs, surveys },
    settings: withValues(settings, { coupling: null, tiles: null, tileOverlap: null }),
    warnings: isAll ? [] : [`This looks only at ${[...new Set(surveys.map(({ name }) => name))].join(' and ')}.`],
  };
}

/** As `projected-l1` would run it, whichever method the settings are for. */
export function planOf({ inputs, settings, machine }: ToolSetup, changes: Partial<Settings>): Plan {
  return planRun(inputs, grouped({ ...ofMethod('projected-l1', keyed(settings)), ...changes }), machine);
}

export function sensitivityOf({ cache, stage }: ToolSetup, plan: Plan): Operator {
  stage(`Building the ${plan.operators[0].kind} operator`);
  return sensitivitiesOf(cache, plan, plan.operators[0]).sensitivities[0];
}

export const contextOf = ({ cache, stage }: ToolSetup, sensitivity: Operator, part: Part) =>
  fittingOf(cache.pool, sensitivity, part, { stage }).context;

const UNCONSTRAINED = { solver: 'gkb', rule: 'chi2', boundsBy: null, holeAverages: null, totalMass: null } as const;

/** The run's first, unfocused problem: min ‖A·h − b‖² + α²‖h‖², with no bounds. The model is `scales` times h. */
export function linearProblem(setup: ToolSetup, changes: Partial<Settings> = {}) {
  const plan = planOf(setup, { ...UNCONSTRAINED, ...changes });
  const context = contextOf(setup, sensitivityOf(setup, plan), plan.parts[0]);
  const { problem, settings, operator, data } = context;
  const scales = cellWeights(problem, settings.weighting!, settings.depthExponent!).map((weight) => 1 / weight);
  return {
    ...context,
    plan,
    scales,
    operator: scaleColumns(operator, scales),
    b: residualOf(operator, data, startingModel(problem)),
  };
}

/** For a tool that needs no operator. */
export const problemOf = ({ inputs, settings }: ToolSetup): Problem => setUpProblems(inputs, settings)[0];

export const unitOf = ({ channels }: Problem) => COMPONENTS[channels[0].component].unit;

/** Of the first survey. */
export function mapOf(
  { mapStations, channels: [first] }: Problem,
  values: Float64Array,
): Pick<ToolMap, 'x' | 'y' | 'z' | 'values'> {
  return { ...pointsWithin(mapStations, first), values: within(values, first) };
}

export interface ToolMap extends Points {
  readonly title: string;
  /** Of its column in a file. */
  readonly name: string;
  readonly unit: string;
  readonly values: Float64Array;
  /** If the points are the nodes of a grid. The other maps are of residuals. */
  readonly grid?: Grid;
  readonly stations?: Points;
}
