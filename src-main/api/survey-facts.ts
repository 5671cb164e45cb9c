import type { SettingField } from '../../native-workers/inversion/settings';
import type { Component } from './quantities';

/** What an imported survey measures, and how. */
export interface SurveyFacts {
  readonly component?: Component;
}

export const componentsOf = ({ component }: SurveyFacts): Component[] => (component ? [component] : []);

/** Whether a setting has a use in a run of these inputs. With no survey yet, it is taken to be one of gravity. */
export function suitsSurveys({ needs = [] }: SettingField, inputs: readonly { readonly data: SurveyFacts }[]): boolean {
  const given = inputs.flatMap(({ data }) => componentsOf(data));
  return needs.every((any) => any.some((component) => (given.length > 0 ? given : ['gz']).includes(component)));
}
