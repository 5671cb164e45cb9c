import { rangeOf, type Range } from '#engine/geometry/points';
import { norm } from '#engine/numerics/linalg/vectors';
import { METHODS, type MethodName } from '#engine/run/methods';
import type { SettingField } from '#engine/run/settings';
import { COMPONENTS } from '#main/contract/quantities';
import { settingText } from '#main/contract/setting-text';
import { beyondText, metresText, placeIn, roughText, signedText } from '#main/figures/body-text';
import { listText, numberText } from '#main/figures/number-text';
import { readingsOf, residualsOf, type FinishedRun, type FinishedSurvey } from '#main/workflows/export/finished-run';
import { rankedBodies, storedCutOffs } from '#main/workflows/export/ranked-bodies';

export const dateText = (date: Date) => date.toLocaleDateString('en-GB', { dateStyle: 'long' });
export const placeText = ([east, north]: readonly number[]) =>
  `${metresText(east)}\u00a0E, ${metresText(north)}\u00a0N`;
/** Rounded to suit the cell size. */
export function modelPlaceText({ model }: FinishedRun, point: readonly number[]): string {
  const [east, north] = placeIn(model.mesh, point);
  return `${east}\u00a0E, ${north}\u00a0N`;
}

export const areaText = (squareMetres: number) =>
  squareMetres < 1e5 ? `${roughText(squareMetres, 3)}\u00a0m²` : `${roughText(squareMetres / 1e6, 3)}\u00a0km²`;

export function rangeText(values: ArrayLike<number> | Range, unit: string, digits = 3): string {
  const [low, high] = rangeOf(values).map((end) => signedText(end, digits));
  return `${low === high ? low : `${low} to ${high}`}\u00a0${unit}`;
}

const KINDS = { mGal: 'gravity', E: 'gravity gradient', nT: 'magnetic' } as const;

export const unitOf = ({ component }: Pick<FinishedSurvey, 'component'>) => COMPONENTS[component].unit;
export const kindsOf = (surveys: readonly FinishedSurvey[]) => [...new Set(surveys.map((one) => KINDS[unitOf(one)]))];

/** What a survey measures, to stand within a sentence. */
export function measureOf({ component }: Pick<FinishedSurvey, 'component'>): string {
  const { label, unit } = COMPONENTS[component];
  return unit === 'E' ? `gradient ${component}` : label.toLowerCase();
}

export const capitalized = (text: string) => text[0].toUpperCase() + text.slice(1);

/** One figure for each unit. */
export const rmsText = (surveys: readonly FinishedSurvey[]) =>
  listText(
    [...new Set(surveys.map(unitOf))].map((unit) => {
      const residuals = residualsOf(readingsOf(surveys.filter((survey) => unitOf(survey) === unit)));
      return `${numberText(norm(residuals) / Math.sqrt(residuals.length), 2)}\u00a0${unit}`;
    }),
  );

/** A run may come from a version of Plumbline with other methods. */
export const methodOf = ({ summary: { method } }: FinishedRun) =>
  Object.hasOwn(METHODS, method) ? METHODS[method as MethodName] : { label: method, help: '' };

/** A smooth model smears a body toward the base of the mesh, so its depths are not quoted. */
export const givesDepths = ({ summary }: FinishedRun) => summary.method !== 'smooth';

/** To follow "rock". */
export function cutOffPhrase(run: FinishedRun): string {
  const shared = storedCutOffs(run);
  if (shared.length === 0) return 'beyond each body’s own cut-off';
  const hasOwn = rankedBodies(run).some(({ cutOff }) => !shared.includes(cutOff));
  const beyond = shared.map((cutOff) => beyondText(cutOff, run.legend.unit)).join(' or ');
  return hasOwn ? `${beyond}, or of the opposite sign and beyond each body’s own cut-off` : beyond;
}

export const noBodiesText = (run: FinishedRun, model = 'model') =>
  storedCutOffs(run).length > 0
    ? `No part of the ${model} is ${cutOffPhrase(run)}.`
    : `The ${model} contains no bodies.`;

/** A run from before errors were estimated does not say where its own came from. */
export function errorsText({ surveys }: FinishedRun): string {
  const kinds = new Set(surveys.map(({ errors }) => (errors === 'set' ? 'stated' : errors)));
  return kinds.has(undefined) ? 'errors' : `${[...kinds].join(' and ')} errors`;
}

export function verdictText(run: FinishedRun): string {
  const { converged, surveys = [{ ...run.summary, name: '' }] } = run.summary;
  const misfits = surveys.map(
    ({ name, chiSquared, target }) =>
      `${numberText(chiSquared)} against a target of ${numberText(target)}${name && ` for ${name}`}`,
  );
  const verdict = `${converged ? 'fits' : 'does not fit'} the data within their ${errorsText(run)}`;
  return `The model ${verdict}: χ² is ${listText(misfits)}. The RMS residual is ${rmsText(run.surveys)}.`;
}

/** A setting or a step's parameter, in words. */
export function valueText(
  { choices, unit, type }: Pick<SettingField, 'choices' | 'unit'> & { type: string },
  value: unknown,
): string {
  const chosen = choices?.find((choice) => choice.value === value);
  if (chosen) return chosen.label;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (type === 'polygon' || type === 'positions') return `${(value as unknown[]).length} points`;
  if (type === 'base') return `${(value as unknown[]).length} readings`;
  const end = (limit: number | null) => (limit === null ? 'no limit' : signedText(limit, 9));
  const isPlain = type === 'error' || typeof value !== 'object' || Array.isArray(value);
  const words =
    type === 'range'
      ? (value as (number | null)[]).map(end).join(' to ')
      : isPlain
        ? settingText(value)
        : JSON.stringify(value);
  return unit ? `${words} ${unit}` : words;
}
