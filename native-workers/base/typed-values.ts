// Numbers and choices as a user types or saves them.
import type { SettingField } from '#engine/problem/settings';
import { InputError } from './input-error';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export const isBlank = (value: unknown) =>
  value === undefined || value === null || (typeof value === 'string' && /^(auto|none|)$/i.test(value.trim()));

export const textOf = (value: unknown) => (typeof value === 'object' ? JSON.stringify(value) : String(value));

export const shown = (value: unknown) => (typeof value === 'string' ? `"${value}"` : JSON.stringify(value));

export function numberFrom(
  value: unknown,
  { type, min = -Infinity, max = Infinity, unit }: Pick<SettingField, 'type' | 'min' | 'max' | 'unit'>,
): number {
  const text = typeof value === 'string' ? value.trim().replace('−', '-') : undefined;
  const number = typeof value === 'number' ? value : text && DECIMAL.test(text) ? Number(text) : NaN;
  if (!Number.isFinite(number))
    throw new InputError(
      `${shown(value)} is not a number.${text?.includes(',') ? ' Write decimals with a point.' : ''}`,
    );
  if (type === 'integer' && !Number.isInteger(number)) throw new InputError(`${number} is not a whole number.`);
  if (number < min || number > max)
    throw new InputError(`${number} is outside the range ${min} to ${max}${unit ? ` ${unit}` : ''}.`);
  return number;
}

export function choiceFrom(
  value: unknown,
  { choices = [], orNumber }: Pick<SettingField, 'choices' | 'orNumber'>,
): string | number {
  const text = textOf(value).trim().toLowerCase();
  if (choices.some((choice) => choice.value === text)) return text;
  if (orNumber && DECIMAL.test(text) && Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InputError(
    `${shown(value)} is not one of ${choices.map((choice) => choice.value).join(', ')}${orNumber ? ', or a positive number' : ''}.`,
  );
}
