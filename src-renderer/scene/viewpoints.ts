import type { Extent } from '../../src-main/figures/mesh-window';

/** The camera's bearing from the model, clockwise from north, and its angle above the horizon, in degrees. */
export interface Viewpoint {
  readonly bearing: number;
  readonly tilt: number;
}

export const VIEWPOINTS = {
  Oblique: { bearing: 150, tilt: 20 },
  Top: { bearing: 180, tilt: 89.9 },
  South: { bearing: 180, tilt: 0 },
  East: { bearing: 90, tilt: 0 },
} satisfies Record<string, Viewpoint>;

/** Everything is drawn about the middle of the extent, since map coordinates shake in 32 bits. */
export const originOf = (extent: Extent) => extent.map(([low, high]) => (low + high) / 2);
