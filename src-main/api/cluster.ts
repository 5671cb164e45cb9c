export const CLUSTER_CALLS = {};

export type ClusterResults = object;

/** The calls that change nothing. */
export const CLUSTER_QUERIES: (keyof typeof CLUSTER_CALLS)[] = [];
