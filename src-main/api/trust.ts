export const TRUST_CALLS = {};

export type TrustResults = object;

/** The calls that change nothing. */
export const TRUST_QUERIES: (keyof typeof TRUST_CALLS)[] = [];

export type TrustResult = object;
