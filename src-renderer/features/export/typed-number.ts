import { Refusal } from '../../app/calls';

/** What was typed in a field, or undefined if it is empty. */
export function typedNumber(label: string, text: string): number | undefined {
  const value = Number(text.replace('−', '-'));
  if (!Number.isFinite(value))
    throw new Refusal(`${label}: "${text}" is not a number. Use a point for decimals, and no commas.`);
  return text.trim() ? value : undefined;
}
