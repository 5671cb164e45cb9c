import type { Mesh } from '#engine/geometry/mesh';
import { numberText } from '#main/figures/number-text';

export const resamplingWarning = ({ rotation }: Mesh) =>
  `The mesh is rotated by ${numberText(rotation ?? 0)}°, which this format cannot hold, so the model is resampled to a north-aligned one. Edges blur by up to a cell.`;
