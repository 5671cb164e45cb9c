import { parseTypedNumber } from '#engine/base/typed-values';

/** Why text is neither a number nor empty. */
export function faultIn(text: string): string | undefined {
  if (!text.trim() || Number.isFinite(parseTypedNumber(text))) return undefined;
  return text.includes(',') ? 'Write decimals with a point, such as 1.5.' : 'Type a number alone, such as -12.5.';
}

export const refusalText = (label: string, text: string, fault: string) =>
  `${label}: "${text}" was not accepted. ${fault}`;
