// Meshes, drill holes and regions, as they pass between the window and the services.

export const CONSTRAINT_CALLS = {};
export type ConstraintResults = object;
/** The calls that change nothing. */
export const CONSTRAINT_QUERIES: readonly (keyof typeof CONSTRAINT_CALLS)[] = [];
