// Hypothetical bodies, and a survey to detect them. Lengths are in metres, and bearings clockwise from grid north.
import type { Demagnetization } from '#engine/forward/demagnetization/choice';
import type { Direction } from '#engine/forward/fields/magnetic';
import type { Component } from '#engine/forward/fields/quantities';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Section } from '#engine/geometry/vertical-plane';

/**
 * It dips to the right of its strike (the right-hand rule). `depth` is that of its top, below the ground at `centre`.
 */
export interface DippingShape {
  /**
   * A block has a level top, whose middle is `centre`, a level `width` and a vertical `height`. An ellipsoid's
   * sizes are its diameters along the strike, across its plane and down the dip.
   */
  readonly type: 'block' | 'ellipsoid';
  readonly centre: PlanPoint;
  readonly depth: number;
  readonly length: number;
  readonly width: number;
  readonly height: number;
  readonly strike: number;
  readonly dip: number;
}

export type BodyShape =
  | DippingShape
  /** Upright sides, from `depth` under the ground at the mean of its corners. */
  | {
      readonly type: 'polygon';
      readonly corners: readonly PlanPoint[];
      readonly depth: number;
      readonly height: number;
    }
  /** `length` is along its strike. */
  | (Section & { readonly type: 'section'; readonly length: number });

/** Its properties are contrasts with the host rock. Where bodies overlap, they add. */
export interface DesignedBody {
  readonly name: string;
  readonly shape: BodyShape;
  /** In g/cm³. */
  readonly density: number;
  /** In SI. */
  readonly susceptibility: number;
  /** `strength` is in A/m. */
  readonly remanence?: (Direction & { readonly strength: number }) | null;
}

export interface SurveyLayout {
  readonly layout: 'grid' | 'lines' | 'existing';
  readonly centre: PlanPoint;
  /** Across the lines, and along them. */
  readonly size: readonly [number, number];
  readonly azimuth: number;
  readonly spacing: number;
  readonly lineSpacing: number;
  readonly airborne: boolean;
  /** Of the sensor above the ground. */
  readonly height: number;
}

/** A component, with its standard deviation: a floor in its own unit, plus a percentage of each reading. */
export interface Instrument {
  readonly component: Component;
  readonly floor: number;
  readonly percent: number;
}

export interface Design {
  readonly bodies: readonly DesignedBody[];
  readonly survey: SurveyLayout;
  readonly readings: readonly Instrument[];
  /** Strength in nT, inclination and declination. */
  readonly field?: readonly [number, number, number];
  readonly demagnetization?: Demagnetization | 'auto';
  /** The ground's elevation, where there is no terrain. */
  readonly ground: number;
  readonly seed: number;
}
