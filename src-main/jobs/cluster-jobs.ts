export const CLUSTER_JOBS = {};
