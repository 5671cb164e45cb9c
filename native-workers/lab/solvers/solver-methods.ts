import type { Method } from '#engine/methods/method';
import { projectedL1 } from './projected-l1';
import type { SolverMethodName } from './solver-settings';

/** The methods that are a paper's algorithm. */
export const SOLVER_METHODS: Readonly<Record<SolverMethodName, Method>> = { 'projected-l1': projectedL1 };
