// What is known of the ground before a run. Positions are in map metres, and contrasts and densities in g/cm³.
import type { Deviation, Position } from '../geometry/desurvey';
import type { Domain } from '../geometry/domain';
import type { Mesh } from '../geometry/mesh';
import type { PlanPoint } from '../geometry/mesh-frame';
import type { Points, Range } from '../geometry/points';
import type { Surface } from '../geometry/surface';
import type { PropertyName } from '../physics/quantities';

export type Hold =
  | { readonly mode: 'firm' }
  | { readonly mode: 'tolerance'; readonly tolerance: number }
  | { readonly mode: 'fade'; readonly distance: number };

/** From one depth along a hole to another, which for a point sample is the same. */
export interface Sample {
  readonly from: number;
  readonly to: number;
  /** Absolute, not a contrast. */
  readonly density: number;
  /** Where the density is that of a rock type and not a measurement: the least and greatest that it may be. */
  readonly range?: Range;
}

export interface Hole {
  readonly name: string;
  /** The row that gave its collar, for messages. */
  readonly source: string;
  readonly collar: Position;
  readonly length: number;
  readonly deviations: readonly Deviation[];
  /** By their tops. */
  readonly samples: readonly Sample[];
  readonly used: boolean;
  readonly hold: Hold;
}

export type Side = 'above' | 'below';

/** A null top or base is that of the mesh. */
export type Shape =
  | {
      readonly type: 'box';
      readonly east: Range;
      readonly north: Range;
      readonly top: number | null;
      readonly base: number | null;
    }
  | {
      readonly type: 'polygon';
      readonly corners: readonly PlanPoint[];
      readonly top: number | null;
      readonly base: number | null;
    }
  /** A polygon in a vertical plane, which reaches half of `width` to each side. */
  | { readonly type: 'section'; readonly corners: readonly Position[]; readonly width: number }
  | { readonly type: 'brush'; readonly strokes: readonly (readonly Position[])[]; readonly radius: number }
  | { readonly type: 'level'; readonly side: Side; readonly elevation: number }
  | { readonly type: 'depth'; readonly side: Side; readonly depth: number }
  | { readonly type: 'surface'; readonly side: Side | 'inside' };

/** What a region says of its cells. What it leaves out stays as the constraints before it had it. */
export interface Effect {
  readonly value?: number | null;
  /** The value is held, and is not only the reference. */
  readonly firm?: boolean;
  readonly lower?: number | null;
  readonly upper?: number | null;
  readonly weight?: number | null;
}

export interface Region {
  readonly type: 'region';
  readonly name: string;
  readonly shape: Shape;
  readonly effect: Effect;
  /** For the shape `surface`. Without triangles, it is a grid or scattered points. */
  readonly surface?: { readonly vertices: Points; readonly triangles?: Float64Array };
}

export type ModelRole = 'known' | 'reference' | 'lower' | 'upper' | 'weights';

export interface ModelConstraint {
  readonly type: 'model';
  readonly name: string;
  readonly role: ModelRole;
  /** NaN says nothing of a cell. */
  readonly values: Float64Array;
  /** The mesh that it was made for, if not the run's. */
  readonly mesh?: Mesh;
}

export interface HoleSet {
  readonly type: 'holes';
  readonly name: string;
  readonly holes: readonly Hole[];
  /** Rock types that were logged where nothing was measured, and have no density. */
  readonly valuelessRocks?: readonly string[];
}

export type Constraint = HoleSet | Region | ModelConstraint;

export interface Site {
  readonly property: PropertyName;
  readonly domain: Domain;
  /** Without it, the ground is the top of the mesh. */
  readonly ground?: Surface;
  readonly bounds: Range;
  readonly background: number;
}

/** What the constraints say of one property. `isFirst` marks the run's first, which takes those that name none. */
export function constraintsOn(property: PropertyName, constraints: readonly Constraint[], isFirst: boolean) {
  return constraints.filter(({ type }) => (type === 'model' ? isFirst : property === 'density'));
}

export const holesAmong = (constraints: readonly Constraint[] = []) =>
  constraints.flatMap((constraint) => (constraint.type === 'holes' ? constraint.holes : []));
