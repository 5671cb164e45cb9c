// The sets of readings that the map, the section and the charts can show, one at a time.
import { COMPONENTS, type Component, type PropertyName } from '#main/contract/quantities';
import type { DatasetSurvey } from '#window/state/dataset';

export interface SurveyChoice {
  readonly key: string;
  readonly title: string;
  readonly component: Component;
  readonly parts: readonly DatasetSurvey[];
}

export const keyOf = ({ file, component }: DatasetSurvey) => `${file} ${component}`;

/** Ground surveys of one component make one map, so they are offered together too. */
export function choicesAmong(surveys: readonly DatasetSurvey[]): SurveyChoice[] {
  return surveys.flatMap((survey) => {
    const { component } = survey;
    const own = { key: keyOf(survey), title: survey.name, component, parts: [survey] };
    const parts = surveys.filter((one) => one.component === component && one.placement === 'ground');
    const together = { key: `all ${component}`, title: `All ground surveys, ${component}`, component, parts };
    return parts.length > 1 && parts[0] === survey ? [together, own] : [own];
  });
}

/** The survey with that key. By default one sensitive to the property, preferably gz, gzz or TMI above ground. */
export function chosenAmong(choices: readonly SurveyChoice[], key: string | null, property?: PropertyName) {
  const meritOf = ({ component, parts }: SurveyChoice) =>
    4 * Number(COMPONENTS[component].property === property) +
    2 * Number(parts[0].placement !== 'borehole') +
    Number(['gz', 'gzz', 'tmi'].includes(component));
  return choices.find((choice) => choice.key === key) ?? choices.toSorted((a, b) => meritOf(b) - meritOf(a)).at(0);
}
