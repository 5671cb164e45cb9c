export { FILTERS, filterField } from './filters';
export { gridField } from './gridding';
export { radialSpectrum } from './radial-spectrum';
