import { rangeOf, type Range } from '../../native-workers/geometry/points';
import { METHODS } from '../../native-workers/inversion/methods';
import type { MethodName, SettingField } from '../../native-workers/inversion/settings';
import { norm } from '../../native-workers/linalg/vectors';
import type { Appraisal } from '../api/delivery';
import { settingText } from '../api/setting-text';
import { residualsOf, type FinishedRun } from '../delivery/finished-run';
import { beyondText, metresText, signedText } from '../figures/body-text';
import { numberText } from '../figures/number-text';

export const dateText = (date: Date) => date.toLocaleDateString('en-GB', { dateStyle: 'long' });
export const listText = (items: readonly string[]) => new Intl.ListFormat('en-GB').format(items);
export const placeText = ([east, north]: readonly number[]) =>
  `${metresText(east)}\u00a0E, ${metresText(north)}\u00a0N`;
export const roughText = (value: number) => signedText(Number(value.toPrecision(2)));
export const areaText = (squareMetres: number) =>
  squareMetres < 1e5 ? `${numberText(squareMetres, 3)}\u00a0m²` : `${numberText(squareMetres / 1e6, 3)}\u00a0km²`;

export function rangeText(values: ArrayLike<number> | Range, unit: string, digits = 3): string {
  const [low, high] = rangeOf(values).map((end) => signedText(end, digits));
  return `${low === high ? low : `${low} to ${high}`}\u00a0${unit}`;
}

export const rmsOf = (values: Float64Array) => norm(values) / Math.sqrt(values.length);
export const rmsText = ({ readings }: FinishedRun) => `${numberText(rmsOf(residualsOf(readings)), 2)}\u00a0mGal`;

/** A run may come from a version of Plumbline with other methods. */
export const methodOf = ({ summary: { method } }: FinishedRun) =>
  Object.hasOwn(METHODS, method) ? METHODS[method as MethodName] : { label: method, help: '' };

export const cutOffsText = (appraisals: readonly Appraisal[]) =>
  appraisals.map(({ cutOff }) => beyondText(cutOff)).join(' or ');

export function verdictText(run: FinishedRun): string {
  const { converged, chiSquared, target } = run.summary;
  const verdict = converged
    ? 'fits the data within their stated errors'
    : 'does not fit the data within their stated errors';
  return `The model ${verdict}: χ² is ${numberText(chiSquared)} against a target of ${numberText(target)}, and the root-mean-square residual is ${rmsText(run)}.`;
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
