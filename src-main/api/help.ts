export const HELP_CALLS = {};

export type HelpResults = object;

/** The calls that change nothing. */
export const HELP_QUERIES: (keyof typeof HELP_CALLS)[] = [];
