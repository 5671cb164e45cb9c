export const TRUST_JOBS = {};
