export * from '../../native-workers/physics/quantities';
export type { Direction, InducingField } from '../../native-workers/physics/magnetic';

/** The properties of a run's result that hold the parts of a magnetization vector, in SI. */
export const MAGNETIZATION = ['magnetization-east', 'magnetization-north', 'magnetization-down'] as const;
