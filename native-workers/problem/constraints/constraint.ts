// Geological constraints. Positions are in map metres, densities in g/cm³ and susceptibilities in SI.
import { InputError } from '#engine/base/input-error';
import { PROPERTIES, PROPERTY_NAMES, type PropertyName } from '#engine/forward/fields/quantities';
import type { Deviation, Position } from '#engine/geometry/desurvey';
import type { Domain } from '#engine/geometry/domain';
import type { Mesh } from '#engine/geometry/mesh';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Points, Range } from '#engine/geometry/points';
import type { Surface } from '#engine/geometry/surface';
import type { Section } from '#engine/geometry/vertical-plane';

/**
 * How a hole constrains its cells: fixed (`firm`), within a tolerance, or fixed with an influence that fades with
 * distance.
 */
export type Hold =
  | { readonly mode: 'firm' }
  | { readonly mode: 'tolerance'; readonly tolerance?: number; readonly susceptibilityTolerance?: number }
  | { readonly mode: 'fade'; readonly distance: number };

/** From one depth along a hole to another, which for a point sample is the same. */
export interface HoleSample {
  readonly from: number;
  readonly to: number;
  /** Absolute: the background has not been subtracted. */
  readonly value: number;
  /** Where the value is that of a rock type and not a measurement: the least and greatest that it may be. */
  readonly range?: Range;
}

export interface Hole {
  readonly name: string;
  /** The row that gave its collar, for messages. */
  readonly source: string;
  readonly collar: Position;
  readonly length: number;
  readonly deviations: readonly Deviation[];
  /** In order of depth. They are densities, unless `holeForProperty` has substituted another property. */
  readonly samples: readonly HoleSample[];
  readonly susceptibilities?: readonly HoleSample[];
  /** The rock that was logged in each interval, by name. */
  readonly lithology?: readonly { readonly from: number; readonly to: number; readonly rock: string }[];
  readonly used: boolean;
  readonly hold: Hold;
}

export type Side = 'above' | 'below';

/** A null top or base is that of the mesh. */
export type RegionShape =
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
  /** `width` is its length along strike. */
  | (Section & { readonly type: 'section'; readonly width: number })
  | { readonly type: 'brush'; readonly strokes: readonly (readonly Position[])[]; readonly radius: number }
  | { readonly type: 'level'; readonly side: Side; readonly elevation: number }
  | { readonly type: 'depth'; readonly side: Side; readonly depth: number }
  | { readonly type: 'surface'; readonly side: Side | 'inside' };

/** A region's constraints on density contrast. What it omits stays as earlier constraints set it. */
export interface RegionEffect {
  readonly value?: number | null;
  /** The cells are fixed at `value`. Otherwise it is their reference model. */
  readonly firm?: boolean;
  readonly lower?: number | null;
  readonly upper?: number | null;
  readonly weight?: number | null;
  /** The same for susceptibility. */
  readonly susceptibility?: Omit<RegionEffect, 'susceptibility'>;
}

export interface Region {
  readonly type: 'region';
  readonly name: string;
  readonly shape: RegionShape;
  readonly effect: RegionEffect;
  /** For the shape `surface`. Without triangles, it is a grid or scattered points. */
  readonly surface?: { readonly vertices: Points; readonly triangles?: Float64Array };
}

export type ModelRole = 'known' | 'reference' | 'lower' | 'upper' | 'weights';

export interface ModelConstraint {
  readonly type: 'model';
  readonly name: string;
  readonly role: ModelRole;
  /** Left out, it is density. */
  readonly property?: PropertyName;
  /** NaN leaves a cell unconstrained. */
  readonly values: Float64Array;
  /** The mesh that it was made for, if not the run's. */
  readonly mesh?: Mesh;
}

export interface HoleSet {
  readonly type: 'holes';
  readonly name: string;
  readonly holes: readonly Hole[];
  /** Rock types that were logged where nothing was measured, and have no value. */
  readonly valuelessRocks?: Partial<Record<PropertyName, readonly string[]>>;
}

export type Constraint = HoleSet | Region | ModelConstraint;

export interface ConstraintContext {
  readonly property: PropertyName;
  readonly domain: Domain;
  /** Without it, the ground is the top of the mesh. */
  readonly ground?: Surface;
  readonly bounds: Range;
  /** A floor that no constraint can lower: 0 for the amplitude of a magnetization vector. */
  readonly least?: number;
  readonly background: number;
}

/** A hole whose `samples` and `tolerance` are those of one property. */
export function holeForProperty(property: PropertyName, hole: Hole): Hole {
  if (property === 'density') return hole;
  const { susceptibilities: samples = [], hold } = hole;
  const own = hold.mode === 'tolerance' ? { ...hold, tolerance: hold.susceptibilityTolerance } : hold;
  return { ...hole, samples, hold: own };
}

const hasValues = ({ value, lower, upper, weight }: RegionEffect = {}) =>
  [value, lower, upper, weight].some((part) => typeof part === 'number');

/** The properties that a constraint gives values of. */
function propertiesIn(constraint: Constraint): PropertyName[] {
  if (constraint.type === 'model') return [constraint.property ?? 'density'];
  return PROPERTY_NAMES.filter((property) =>
    constraint.type === 'region'
      ? hasValues(property === 'density' ? constraint.effect : constraint.effect.susceptibility)
      : constraint.holes.some((hole) => holeForProperty(property, hole).samples.length > 0),
  );
}

function requireTolerance(property: PropertyName, name: string, holes: readonly Hole[]): void {
  const unset = holes.find(
    ({ used, samples, hold }) => used && samples.length > 0 && hold.mode === 'tolerance' && !hold.tolerance,
  );
  if (!unset) return;
  const key = property === 'density' ? 'tolerance' : 'susceptibilityTolerance';
  throw new InputError(
    `${name}: ${unset.name} is held within a tolerance, and has none for ${property}. Give one in ${PROPERTIES[property].unit} (${key}).`,
  );
}

/** The constraints on one property. One that has no values at all is kept, so that it draws a warning. */
export function constraintsForProperty(property: PropertyName, constraints: readonly Constraint[]): Constraint[] {
  return constraints.flatMap((constraint): Constraint[] => {
    const given = propertiesIn(constraint);
    if (given.length > 0 && !given.includes(property)) return [];
    if (constraint.type === 'holes') {
      const holes = constraint.holes.map((hole) => holeForProperty(property, hole));
      requireTolerance(property, constraint.name, holes);
      return [{ ...constraint, holes }];
    }
    if (constraint.type === 'model' || property === 'density') return [constraint];
    return [{ ...constraint, effect: constraint.effect.susceptibility ?? {} }];
  });
}

/** A warning for each constraint that gives only a property which the run does not invert for. */
export function unusedConstraintWarnings(properties: readonly PropertyName[], constraints: readonly Constraint[] = []) {
  return constraints.flatMap((constraint) => {
    const given = propertiesIn(constraint);
    if (given.length === 0 || given.some((property) => properties.includes(property))) return [];
    const [wanted] = properties;
    const advice =
      constraint.type === 'model'
        ? ` If it holds ${wanted}, set its property or end its name in .${PROPERTIES[wanted].extension}.`
        : '';
    return [`${constraint.name} gives ${given[0]} and this run is for ${wanted}, so it has no effect.${advice}`];
  });
}

export const holesAmong = (constraints: readonly Constraint[] = []) =>
  constraints.flatMap((constraint) => (constraint.type === 'holes' ? constraint.holes : []));
