import type { z } from 'zod';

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

/** For JSON that a user wrote, since Zod's own words for a wrong type are a programmer's. */
export const IN_PLAIN_WORDS: z.core.ParseContext<z.core.$ZodIssue> = {
  error(issue) {
    if (issue.code !== 'invalid_type') return undefined;
    if (issue.input === undefined) return 'this is needed.';
    return WANTED[issue.expected] && `this must be ${WANTED[issue.expected]}.`;
  },
};
