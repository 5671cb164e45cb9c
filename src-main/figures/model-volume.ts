import type { Range } from '#engine/geometry/points';
import { extentOf, type MeshWindow } from './mesh-window';
import { probeOf } from './model-probe';

const MAX_SIDE = 160;
/** Level 0 is air, and the rest span the range. */
export const TOP_LEVEL = 255;

/** A model on even voxels in its mesh's own frame, east fastest and from the bottom up, for volume rendering. */
export function volumeOf(window: MeshWindow, values: Float32Array, [low, high]: Range) {
  const { mesh } = window;
  const extent = extentOf(window);
  const sizes = [mesh.dx, mesh.dy, mesh.dz].map((widths, axis) =>
    Math.max(2, Math.min(MAX_SIDE, Math.round((extent[axis][1] - extent[axis][0]) / Math.min(...widths)))),
  );
  const spacing = sizes.map((size, axis) => (extent[axis][1] - extent[axis][0]) / size);
  const first = extent.map(([start], axis) => start + spacing[axis] / 2);
  const { valueAt } = probeOf({ ...window, mesh: { ...mesh, rotation: 0 } }, values);
  const levels = new Uint8Array(sizes[0] * sizes[1] * sizes[2]);
  for (let j = 0; j < sizes[1]; j++) {
    for (let i = 0; i < sizes[0]; i++) {
      for (let k = sizes[2] - 1; k >= 0; k--) {
        const share =
          (valueAt(first[0] + i * spacing[0], first[1] + j * spacing[1], first[2] + k * spacing[2]) - low) /
          (high - low);
        if (!Number.isNaN(share))
          levels[(k * sizes[1] + j) * sizes[0] + i] = 1.5 + (TOP_LEVEL - 1) * Math.min(1, Math.max(0, share));
      }
    }
  }
  return { levels, sizes, spacing, first };
}
