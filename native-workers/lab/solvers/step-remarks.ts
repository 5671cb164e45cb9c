// What a step of `projected-l1` shows the user of its choice of α.
import { figure } from '#engine/base/wording';
import type { Curves } from '#engine/methods/method';
import { alphasBetween } from '#engine/numerics/parameter-choice/rule';
import { RULES } from '#engine/numerics/parameter-choice/rules';
import type { RuleSetting, StepResult } from './step';

const MAX_CHARTED_VALUES = 300;
const CHART_INTERVALS = 60;

const namedRule = (rule: RuleSetting) => (typeof rule === 'number' || rule === 'early-stop' ? undefined : RULES[rule]);

export function curvesOf({ projection, choice, alpha }: StepResult, setting: RuleSetting): Curves | undefined {
  if (!projection || !choice) return undefined;
  const { sigma } = projection;
  const rule = namedRule(setting);
  const [high, low] = [Math.max(sigma[0], choice.alpha), Math.min(sigma[choice.kept - 1], choice.alpha)];
  const alphas = alphasBetween(high, low, CHART_INTERVALS);
  return {
    spectrum: Array.from(sigma.subarray(0, MAX_CHARTED_VALUES)),
    ...(rule && { rule: { name: rule.scoreName, alphas, values: alphas.map(choice.score), chosen: alpha! } }),
  };
}

/** `variance` is χ² for each station, of a run that does not aim at a target. */
export function stepNotes({ choice }: StepResult, setting: RuleSetting, variance?: number): string[] {
  const rule = namedRule(setting);
  const notes: string[] = [];
  if (rule && !rule.needsErrors && choice?.isFound === false)
    notes.push(`${rule.label} found no best α within the spectrum in the last iteration, and took one from its end.`);
  if (variance !== undefined) {
    notes.push(
      `The run went on until the model settled. Its misfit suggests standard deviations ${figure(Math.sqrt(variance), 2)} times those used.`,
    );
  }
  return notes;
}
