import { errors, estimateErrors } from './error-steps';
import { constant, continuation, polynomial } from './regional-steps';

export { FILTERS, filterField, type FilterName } from './filters';
export { gridField, type GriddedField } from './gridding';
export { radialSpectrum, type RadialSpectrum } from './radial-spectrum';

export const FIELD_STEPS = { constant, polynomial, continuation, errors, 'estimate-errors': estimateErrors };
