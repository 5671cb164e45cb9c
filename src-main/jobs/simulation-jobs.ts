export const SIMULATION_JOBS = {};
