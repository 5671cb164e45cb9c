export * from '#engine/forward/fields/quantities';
export type { Direction, InducingField } from '#engine/forward/fields/magnetic';

/** The properties of a run's result that hold the parts of a magnetization vector, in SI. */
export const MAGNETIZATION = ['magnetization-east', 'magnetization-north', 'magnetization-down'] as const;
