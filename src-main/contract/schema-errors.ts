// Checks a value against a schema, in a user's words. These messages serve the fields that have none of their own.
import type { z } from 'zod';
import { InputError } from '#engine/base/input-error';
import { rangeText } from '#engine/base/typed-values';

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'keys and values, in braces',
  record: 'keys and values, in braces',
  string: 'text, in quotes',
  tuple: 'a list',
};

function limitMessage(issue: z.core.$ZodRawIssue<z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall>): string {
  const [limit, side] = issue.code === 'too_big' ? [Number(issue.maximum), 'max'] : [Number(issue.minimum), 'min'];
  if (issue.origin === 'string') return `this must have ${rangeText({ [side]: limit, unit: 'characters' })}.`;
  if (issue.origin === 'array') return `this must have ${rangeText({ [side]: limit, unit: 'entries' })}.`;
  if (issue.inclusive === false) return `this must be ${side === 'max' ? 'below' : 'above'} ${limit}.`;
  return `this must be ${rangeText({ [side]: limit })}.`;
}

export const USER_MESSAGES: z.core.ParseContext<z.core.$ZodIssue> = {
  error(issue) {
    if (issue.code === 'too_big' || issue.code === 'too_small') return limitMessage(issue);
    if (issue.code === 'invalid_value') return `this must be ${issue.values.join(' or ')}.`;
    if (issue.code === 'unrecognized_keys') return `there is no key "${issue.keys[0]}". Check its spelling.`;
    if (issue.code === 'invalid_union' && Array.isArray(issue.options))
      return `this must be ${issue.options.join(' or ')}.`;
    if (issue.code !== 'invalid_type') return 'this is not in a form that Plumbline reads.';
    if (issue.input === undefined) return 'this is needed.';
    return TYPE_NAMES[issue.expected] && `this must be ${TYPE_NAMES[issue.expected]}.`;
  },
};

/** The checked value, or an InputError that is a sentence: "The padding growth must be at most 3." */
export function validated<T>(schema: z.ZodType<T>, value: unknown, place?: string): T {
  const result = schema.safeParse(value, USER_MESSAGES);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const key = path.findLast((part) => typeof part === 'string') ?? 'value';
  const sentence = message
    .replace(/^this /, `The ${key.replace(/[A-Z]/g, ' $&').toLowerCase()} `)
    .replace(/^there /, 'There ');
  throw new InputError(place ? `${place}: ${sentence}` : sentence);
}

/**
 * The same for JSON that a user wrote, with the keys that lead to the error: "plan.json, mesh, top: this is needed."
 */
export function validatedJson<T>(schema: z.ZodType<T>, value: unknown, place: string): T {
  const result = schema.safeParse(value, USER_MESSAGES);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`${[place, ...path].join(', ')}: ${message}`);
}
