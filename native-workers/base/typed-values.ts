// Values as a user types or saves them. One description of a field gives its schema, its flag and its form field.
import * as z from 'zod/mini';
import { InputError } from './input-error';

export interface Choice<Value extends string = string> {
  readonly value: Value;
  readonly label: string;
  readonly help?: string;
  /** The solvers that it suits, if not all. */
  readonly solvers?: readonly string[];
}

export interface Limits {
  readonly unit?: string;
  readonly min?: number;
  readonly max?: number;
}

export interface ListForm extends Limits {
  /** How it is written, such as `STRIKE,DIP[,PLUNGE]`. */
  readonly form: string;
  /** The fewest and most numbers. */
  readonly count: readonly [number, number];
}

export type Schema<Value> = z.ZodMiniType<Value, unknown>;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** As Plumbline prints large numbers. No decimal comma follows a leading zero and three digits in this form. */
const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;

/** NaN if it is no number. It takes a Unicode minus, and commas between thousands. */
export function parseTypedNumber(typed: string): number {
  const text = typed.trim().replace('−', '-');
  return DECIMAL.test(text) ? Number(text) : GROUPED.test(text) ? Number(text.replaceAll(',', '')) : NaN;
}

export const isBlank = (value: unknown) =>
  value === undefined || value === null || (typeof value === 'string' && /^(auto|none|)$/i.test(value.trim()));
const shown = (value: unknown) => (typeof value === 'string' ? `"${value}"` : JSON.stringify(value));
export const wordOf = (value: unknown) => (typeof value === 'string' ? value.trim().toLowerCase() : undefined);

/** `schema`, of what `convert` makes of the value. */
export const converted = <Value>(convert: (value: unknown) => unknown, schema: z.ZodMiniType<Value>): Schema<Value> =>
  z.pipe(z.transform(convert), schema);

/** A check whose `fault` gives a sentence if the value is wrong. */
export const checked = <Value>(schema: Schema<Value>, fault: (value: Value) => string | false | undefined) =>
  schema.check(
    z.refine((value) => !fault(value), { error: ({ input }) => fault(input as Value) || undefined, abort: true }),
  );

export function rangeText({ min = -Infinity, max = Infinity, unit }: Limits): string {
  const [low, high] = [min, max].map((end) => end.toLocaleString('en', { maximumFractionDigits: 9 }));
  const range = max === Infinity ? `at least ${low}` : min === -Infinity ? `at most ${high}` : `from ${low} to ${high}`;
  return unit ? `${range} ${unit}` : range;
}

export function numberSchema(limits: Limits, isWhole = false): Schema<number> {
  const { min = -Infinity, max = Infinity } = limits;
  // In a file or a flag, 2,670 may be a decimal comma.
  const read = (value: unknown) =>
    typeof value === 'string' && !value.includes(',') && Number.isFinite(parseTypedNumber(value))
      ? parseTypedNumber(value)
      : value;
  const hint = limits.unit ? ` Give the number alone, in ${limits.unit}.` : '';
  const error = ({ input }: { input: unknown }) =>
    `${shown(input)} is not a number.${wordOf(input)?.includes(',') ? ' Write decimals with a point.' : hint}`;
  return checked(converted(read, z.number({ error })), (number) => {
    if (isWhole && !Number.isInteger(number)) return `${number} is not a whole number.`;
    return (number < min || number > max) && `${number} is out of range. It must be ${rangeText(limits)}.`;
  });
}

export function choiceSchema<Value extends string>(choices: readonly { value: Value }[]): Schema<Value> {
  const values = choices.map(({ value }) => value);
  const error = ({ input }: { input: unknown }) => `${shown(input)} is not one of ${values.join(', ')}.`;
  return converted((given) => values.find((value) => value === wordOf(given)) ?? given, z.enum(values, { error }));
}

/** `schema`, or one of some words, each of which stands for a value. A fault is that of `schema`. */
export function orWords<Value, const Meaning>(schema: Schema<Value>, words: Readonly<Record<string, Meaning>>) {
  return z.transform((given: unknown, { issues }): Value | Meaning => {
    const word = wordOf(given) ?? '';
    if (Object.hasOwn(words, word)) return words[word];
    const { data, error } = schema.safeParse(given);
    if (error) issues.push({ code: 'custom', message: error.issues[0].message, input: given });
    return data!;
  });
}

/** Numbers in a list, or in text with commas, slashes or spaces between them. */
export function listSchema(list: ListForm): Schema<readonly number[]> {
  const [fewest, most] = list.count;
  const split = (value: unknown) =>
    Array.isArray(value) ? value : typeof value === 'string' ? value.trim().split(/\s*[,/]\s*|\s+/) : [value];
  const counted = checked(
    z.transform(split),
    (parts) =>
      (parts.length < fewest || parts.length > most) &&
      `"${parts.join()}" is not ${fewest === most ? fewest : `${fewest} to ${most}`} numbers, as in ${list.form}.`,
  );
  return z.pipe(counted, z.array(numberSchema(list)));
}

/** Low and high, either of which may be left open. Null if both are. */
export function boundsSchema(limits: Limits): Schema<readonly [number | null, number | null] | null> {
  const end = (infinite: RegExp) =>
    converted(
      (value) => (isBlank(value) || infinite.test(String(value)) ? null : value),
      z.nullable(numberSchema(limits)),
    );
  const pair = checked(
    z.transform((value): unknown => (typeof value === 'string' ? value.split(',') : value)),
    (ends) =>
      !(Array.isArray(ends) && ends.length === 2) &&
      `${shown(Array.isArray(ends) ? ends.join() : ends)} is not two numbers, low then high, such as -0.6,0.3.`,
  );
  const ordered = checked(
    z.pipe(pair, z.tuple([end(/^\s*-inf/i), end(/^\s*\+?inf/i)])),
    ([low, high]) =>
      (low ?? -Infinity) >= (high ?? Infinity) &&
      `the lower bound, ${low}, is not below the upper bound, ${high}. Give the lower one first.`,
  );
  return z.pipe(
    ordered,
    z.transform((ends) => (ends.every((one) => one === null) ? null : ends)),
  );
}

/** A standard deviation of `percent` of each reading plus `floor`, in the readings' unit. */
export interface ErrorModel {
  readonly percent: number;
  readonly floor: number;
}

export function errorSchema(): Schema<ErrorModel> {
  const split = (value: unknown) => {
    const parts = typeof value === 'object' ? null : /^(?:([^%]*)%\s*\+?)?([^%]*)$/.exec(String(value));
    return parts ? { percent: parts[1], floor: parts[2] } : value;
  };
  const part = (max: number) => converted((value) => (isBlank(value) ? 0 : value), numberSchema({ min: 0, max }));
  const error = ({ input }: { input: unknown }) => `${shown(input)} is not a percentage plus a floor, such as 2%+0.05.`;
  return checked(
    converted(split, z.object({ percent: part(100), floor: part(1e6) }, { error })),
    ({ percent, floor }) => !percent && !floor && 'a standard deviation cannot be zero. Give one such as 2%+0.05.',
  );
}

/** The value, or an InputError whose message starts with the place of the first fault. */
export function parsed<Value>(schema: Schema<Value>, given: unknown, placeOf: (path: PropertyKey[]) => string): Value {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`${placeOf(path)}: ${message}`);
}

export const choicesOf = <Value extends string>(table: Readonly<Record<Value, { label: string }>>) =>
  (Object.keys(table) as Value[]).map((value) => ({ value, label: table[value].label }));

/** How a message names a setting. The command line shows it as it is, and the window shows the setting's label. */
export const flagOf = (key: string) => `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
