// zod's own messages are a programmer's. These are for JSON that a user wrote, and for what is typed in the window.
import type { z } from 'zod';
import { rangeText } from '#engine/base/typed-values';

const WANTED: Readonly<Record<string, string>> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'keys and values, in braces',
  record: 'keys and values, in braces',
  string: 'text, in quotes',
  tuple: 'a list',
};

function limitFault(issue: z.core.$ZodRawIssue<z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall>): string {
  const [limit, side] = issue.code === 'too_big' ? [Number(issue.maximum), 'max'] : [Number(issue.minimum), 'min'];
  if (issue.origin === 'string') return `this must have ${rangeText({ [side]: limit, unit: 'characters' })}.`;
  if (issue.origin === 'array') return `this must have ${rangeText({ [side]: limit, unit: 'entries' })}.`;
  if (issue.inclusive === false) return `this must be ${side === 'max' ? 'below' : 'above'} ${limit}.`;
  return `this must be ${rangeText({ [side]: limit })}.`;
}

export const USER_MESSAGES: z.core.ParseContext<z.core.$ZodIssue> = {
  error(issue) {
    if (issue.code === 'too_big' || issue.code === 'too_small') return limitFault(issue);
    if (issue.code === 'invalid_value') return `this must be ${issue.values.join(' or ')}.`;
    if (issue.code !== 'invalid_type') return undefined;
    if (issue.input === undefined) return 'this is needed.';
    return WANTED[issue.expected] && `this must be ${WANTED[issue.expected]}.`;
  },
};

/** For the window, which has no path to show: "The padding growth must be at most 3." */
export function faultSentence({ issues: [{ path, message }] }: z.ZodError): string {
  const key = path.findLast((part) => typeof part === 'string') ?? 'value';
  return message.replace(/^this /, `The ${key.replace(/[A-Z]/g, ' $&').toLowerCase()} `);
}
