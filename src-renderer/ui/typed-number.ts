// The one rule for a typed number. The engine reads settings and steps by the same.
import { Refusal } from '#window/state/calls';

/** NaN if it is not one. */
export function parseTypedNumber(text: string): number {
  const plain = text.trim().replace('−', '-');
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** Why text is neither a number nor empty. */
export function faultIn(text: string): string | undefined {
  if (!text.trim() || !Number.isNaN(parseTypedNumber(text))) return undefined;
  return text.includes(',')
    ? 'A comma could mark thousands or decimals. Type 1000, or 1.5.'
    : 'Type a number alone, such as -12.5.';
}

/** What was typed in a field, or undefined if it is empty. */
export function typedNumber(label: string, text: string): number | undefined {
  const fault = faultIn(text);
  if (fault) throw new Refusal(`${label}: "${text}" was not accepted. ${fault}`);
  return text.trim() ? parseTypedNumber(text) : undefined;
}
