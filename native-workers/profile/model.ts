// A profile: bodies drawn as polygons in the vertical plane of a straight line. The window runs this code too.
import type { Demagnetization } from '#engine/forward/demagnetization/choice';
import type { Direction, InducingField } from '#engine/forward/fields/magnetic';
import type { Component } from '#engine/forward/fields/quantities';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Plan, Points, Range } from '#engine/geometry/points';

/** In metres: along the line from its first point, and up. */
export type Vertex = readonly [distance: number, elevation: number];

export type ProfileLine = readonly [from: PlanPoint, to: PlanPoint];

export const FREE_NAMES = ['vertices', 'density', 'susceptibility', 'remanence'] as const;

/** What a fit may not pass. `move` is how far a vertex may go from where it was drawn, in metres each way. */
export interface FitLimits {
  readonly density?: Range;
  readonly susceptibility?: Range;
  readonly remanence?: Range;
  readonly move?: number;
}

/** Vertices of different bodies that are at one place are one vertex, so such bodies share a boundary. */
export interface ProfileBody {
  readonly name: string;
  /** In either order, without the first again at the end. */
  readonly vertices: readonly Vertex[];
  /** Contrasts, in g/cm³ and SI. */
  readonly density: number;
  readonly susceptibility: number;
  /** The intensity is in A/m, and the declination from grid north. */
  readonly remanence?: Direction & { readonly intensity: number };
  /** Its length along strike, to the left and to the right of the line, looking along it. Null, or none, has no end. */
  readonly strike?: readonly [left: number | null, right: number | null];
  /** Degrees clockwise from the line's direction to the strike. Left out, it is 90. */
  readonly strikeAngle?: number;
  /** A layer goes on level past its first and last distances, wherever it has two or more vertices at one. */
  readonly isLayer?: boolean;
  /** What a fit may change. `remanence` is its intensity. */
  readonly free?: readonly (typeof FREE_NAMES)[number][];
  /** The indices of vertices that stay where they are, even if `vertices` are free. */
  readonly pinned?: readonly number[];
  readonly limits?: FitLimits;
}

export interface ProfileModel {
  readonly line: ProfileLine;
  readonly bodies: readonly ProfileBody[];
  /** In order of distance. Whatever part of a body is above it is left out. It is level beyond its ends. */
  readonly ground?: readonly Vertex[];
}

/** The readings of one component, at their true places on the map. */
export interface ProfileSurvey {
  readonly name: string;
  readonly component: Component;
  readonly stations: Points;
  readonly observed: Float64Array;
  /** Without them, a fit estimates one for the survey. */
  readonly deviations: Float64Array | null;
  /** For `tmi`. The declination is from grid north. */
  readonly field?: InducingField;
  readonly demagnetization?: Demagnetization;
}

/** A regional field along the line is `level` + `slope` × distance, in the survey's unit and that per metre. */
export interface ProfileRegional {
  readonly level: number;
  readonly slope: number;
}

export interface FitOptions {
  /** Null chooses for each survey from its readings. */
  readonly regional: 'none' | 'level' | 'slope' | null;
  /** Called between iterations. It may throw, to cancel. */
  onIteration?(chiSquared: number): void;
}

/** One value that a fit was free to change. */
export interface FittedValue {
  readonly body: number;
  readonly what: 'distance' | 'elevation' | 'density' | 'susceptibility' | 'remanence';
  readonly vertex?: number;
  readonly start: number;
  readonly value: number;
  /** Its standard deviation, with all the other free values free too. */
  readonly deviation: number;
  readonly determined: 'well' | 'poorly' | 'not' | 'at a limit';
}

export interface ProfileFit {
  readonly bodies: readonly ProfileBody[];
  /** For each survey. `predicted` is the bodies' field and the regional. */
  readonly surveys: readonly {
    readonly predicted: Float64Array;
    readonly deviations: Float64Array;
    readonly regional: ProfileRegional;
    readonly rms: number;
  }[];
  readonly values: readonly FittedValue[];
  readonly iterations: number;
  readonly chiSquared: number;
  readonly target: number;
  /** The iterations settled. Whether the readings are fitted is for χ² and `warnings` to say. */
  readonly converged: boolean;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** The unit vector along a line, east and north. */
export function directionAlong([from, to]: ProfileLine): PlanPoint {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
}

/** Each point's distance along a line, and its offset to the right of it. */
export function alongLine(line: ProfileLine, { x, y }: Plan) {
  const [[x0, y0], [east, north]] = [line[0], directionAlong(line)];
  return {
    distances: x.map((_, i) => (x[i] - x0) * east + (y[i] - y0) * north),
    offsets: x.map((_, i) => (x[i] - x0) * north - (y[i] - y0) * east),
  };
}
