// Constants and the density field that the gravity reductions share.
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import type { StepField } from '../step';

/** G in mGal per metre per g/cm³. */
export const G_MGAL = GRAVITY_KERNELS.gz[2];
/** 2πG: an infinite slab's attraction in mGal per metre of thickness per g/cm³. */
export const SLAB_ATTRACTION = 2 * Math.PI * G_MGAL;
/** In g/cm³. */
export const SEA_WATER_DENSITY = 1.03;
/** In metres: more than a good terrain model misses a surveyed station by. */
export const HEIGHT_TOLERANCE = 10;

export const DENSITY_FIELD: StepField = {
  key: 'density',
  label: 'Reduction density',
  type: 'number',
  unit: 'g/cm³',
  min: 0.1,
  max: 6,
  default: 2.67,
};
