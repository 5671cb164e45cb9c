// Each task kernel takes (task, thread, ...addresses and counts). `../kernels.ts` mirrors these signatures.
export { sumPrisms, prismRow } from './prism-sums';
export { denseApply, denseApplyTranspose, denseGram } from './dense';
export { fftRows, fftSpectrum, fftConvolve, fftCorrelate } from './convolution';
export { buildPanel, panelApply, panelApplyTranspose } from './panels';
export { gatherClusters, spreadClusters } from './clusters';
export { interpolateSkeletons, anterpolateSkeletons } from './skeletons';
export { toSlots, fromSlots } from './slots';
export { boundedSlope, boundedAdvance, boundedSupport } from './bounded';
export { perceptron } from './perceptron';
export { convolveLayer } from './conv-layer';
export { readMemory } from './bandwidth';

export function firstFreeByte(): usize {
  return __heap_base;
}
export { sumSlab } from './slab';
