// The user's problem, made ready for a tool.
import { fittingOf } from '../../inversion/fitting';
import type { Inputs } from '../../inversion/inputs';
import { sensitivitiesOf } from '../../inversion/invert';
import { methodsWith } from '../../inversion/methods';
import { planRun, type Machine, type Part, type Plan } from '../../inversion/plan';
import { propertiesOf, setUpProblems, startingModel, type Problem } from '../../inversion/problem';
import type { SettingKey, Settings } from '../../inversion/settings';
import type { Operator } from '../../linalg/operator';
import { residualOf } from '../../linalg/operator-algebra';
import type { OperatorCache } from '../../operators/cache';
import { pointsWithin, within } from '../../operators/stack';
import { scaleColumns } from '../../operators/weighted';
import { COMPONENTS } from '../../physics/quantities';
import { cellWeights } from '../../regularization/weighting';
import type { ToolMap } from './tool';

export interface Subject {
  readonly inputs: Inputs;
  readonly settings: Settings;
  readonly machine: Machine;
  readonly cache: OperatorCache;
  /** Says what the tool is doing. */
  stage(text: string): void;
}

/** With the surveys of one property, or only the first survey, and a warning if that leaves any out. */
export function narrowed(subject: Subject, to: 'property' | 'survey'): Subject & { readonly warnings: string[] } {
  const { inputs, settings } = subject;
  const [property] = propertiesOf(inputs.surveys);
  const sensing = inputs.surveys.filter(({ component }) => COMPONENTS[component].property === property);
  const surveys = to === 'survey' ? sensing.slice(0, 1) : sensing;
  const isAll = surveys.length === inputs.surveys.length;
  return {
    ...subject,
    inputs: { ...inputs, surveys },
    settings: { ...settings, coupling: null, tiles: null, tileOverlap: null },
    warnings: isAll ? [] : [`This looks only at ${[...new Set(surveys.map(({ name }) => name))].join(' and ')}.`],
  };
}

/** As `projected-l1` would run it, whichever method the settings are for. */
export function planOf({ inputs, settings, machine }: Subject, changes: Partial<Settings>): Plan {
  const isForeign = (key: string) => methodsWith(key as SettingKey)?.includes('projected-l1') === false;
  const own = Object.entries(settings).map(([key, value]) => [key, isForeign(key) ? null : value]);
  return planRun(inputs, { ...Object.fromEntries(own), method: 'projected-l1', ...changes }, machine);
}

export function sensitivityOf({ cache, stage }: Subject, plan: Plan): Operator {
  stage(`Building the ${plan.operators[0].kind} operator`);
  return sensitivitiesOf(cache, plan, plan.operators[0]).sensitivities[0];
}

export const contextOf = ({ cache, stage }: Subject, sensitivity: Operator, part: Part) =>
  fittingOf(cache.pool, sensitivity, part, stage).context;

const PLAIN = { solver: 'gkb', rule: 'chi2', boundsBy: null, holeAverages: null, totalMass: null } as const;

/** The run's first, unfocused problem: min ‖A·h − b‖² + α²‖h‖², with no bounds. The model is `scales` times h. */
export function linearProblem(subject: Subject, changes: Partial<Settings> = {}) {
  const plan = planOf(subject, { ...PLAIN, ...changes });
  const context = contextOf(subject, sensitivityOf(subject, plan), plan.parts[0]);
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
export const problemOf = ({ inputs, settings }: Subject): Problem => setUpProblems(inputs, settings)[0];

export const unitOf = ({ channels }: Problem) => COMPONENTS[channels[0].component].unit;

/** Of the first survey. */
export function mapOf(
  { mapStations, channels: [first] }: Problem,
  values: Float64Array,
): Pick<ToolMap, 'x' | 'y' | 'z' | 'values'> {
  return { ...pointsWithin(mapStations, first), values: within(values, first) };
}
