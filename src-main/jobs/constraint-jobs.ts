export const CONSTRAINT_JOBS = {};
