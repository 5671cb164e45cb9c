export const SIMULATION_CALLS = {};

export type SimulationResults = object;

/** The calls that change nothing. */
export const SIMULATION_QUERIES: (keyof typeof SIMULATION_CALLS)[] = [];
