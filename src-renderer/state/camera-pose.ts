import type { Extent } from '#main/figures/mesh-window';

/** A camera that turns about the vertical and never rolls. Its projection is parallel, so lengths can be read. */
export interface CameraPose {
  /** The camera's bearing from the model, clockwise from north, and its angle above the horizon, in degrees. */
  readonly bearing: number;
  readonly tilt: number;
  /** 1 fits the extent in the view. */
  readonly zoom: number;
  /** How far the picture is dragged, right and down, in pixels. */
  readonly shift: readonly [number, number];
}

export const VIEWPOINTS = {
  Oblique: { bearing: 150, tilt: 20 },
  Top: { bearing: 180, tilt: 89.9 },
  South: { bearing: 180, tilt: 0 },
  East: { bearing: 90, tilt: 0 },
  North: { bearing: 0, tilt: 0 },
  West: { bearing: 270, tilt: 0 },
};

export const poseAt = (name: keyof typeof VIEWPOINTS): CameraPose => ({ ...VIEWPOINTS[name], zoom: 1, shift: [0, 0] });

/** The 3-D view's origin is the centre of the extent, since float32 resolves a UTM northing only to about 0.5 m. */
export const originOf = (extent: Extent) => extent.map(([low, high]) => (low + high) / 2);
