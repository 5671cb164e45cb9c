// Each task kernel takes (task, thread, ...addresses and counts). `../kernels.ts` mirrors these signatures.
export { sumPrisms, prismRow } from './prism-sums';
export { denseApply, denseApplyTranspose, denseGram } from './dense';
export { fftRows, fftSpectrum, fftConvolve, fftCorrelate } from './convolution';
export { buildPanel, panelApply, panelApplyTranspose, sumParts } from './panels';
export { gatherClusters, spreadClusters } from './clusters';
export { findSkeleton, interpolateSkeletons, anterpolateSkeletons } from './skeletons';
export { toSlots, fromSlots } from './slots';
export { boundedSlope, boundedAdvance, boundedRewind, boundedSupport } from './bounded';
export { twoLoop } from './two-loop';
export { blurRow, blurStrip } from './blur';
export { measureRow } from './cell-grid';
export { supportRow, focusedRow } from './focusing';
export { firstLevelRow, bodyStatisticsRow, learnedRow } from './body-features';
export { convolveLayer } from './conv-layer';
export { readMemory } from './bandwidth';

export function firstFreeByte(): usize {
  return __heap_base;
}
export { sumSlab } from './slab';
