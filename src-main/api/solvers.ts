export const SOLVER_CALLS = {};

export type SolverResults = object;

/** The calls that change nothing. */
export const SOLVER_QUERIES: (keyof typeof SOLVER_CALLS)[] = [];
