export const SOLVER_JOBS = {};
