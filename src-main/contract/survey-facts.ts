import type { SettingField } from '#engine/run/settings';
import type { SurveyMetadata } from '#engine/survey/survey-data';
import type { Component } from './quantities';

/** What an imported survey measures, and how. `component` is that of the arrays `values` and `deviations`. */
export interface SurveyFacts extends SurveyMetadata {
  /** Its further components, whose arrays are `values:NAME` and `deviations:NAME`. */
  readonly others?: readonly Component[];
}

export const componentsOf = ({ component, others = [] }: SurveyFacts): Component[] =>
  component ? [component, ...others] : [];

/** The metadata, other than components, that affect a survey's inversion. Most gravity surveys have none. */
export const runFactsOf = ({ placement, clearance, field, convergence, year, atPole }: SurveyFacts) =>
  Object.entries({ placement, clearance, field, convergence, year, atPole }).filter(([, fact]) => fact !== undefined);

/** Whether a setting has a use in a run of these inputs. With no survey yet, it is taken to be one of gravity. */
export function suitsSurveys({ needs = [] }: SettingField, inputs: readonly { readonly data: SurveyFacts }[]): boolean {
  const given = inputs.flatMap(({ data }) => componentsOf(data));
  return needs.every((any) => any.some((component) => (given.length > 0 ? given : ['gz']).includes(component)));
}
