import type { TrustSettings } from '#engine/appraisal/trust-settings';
import type { Component } from '#engine/forward/fields/quantities';
import type { OperatorKind } from '#engine/forward/operators/choice';
import type { SolverMethodName, SolverSettings } from '#engine/lab/solvers/solver-settings';
import type { Fault } from '#engine/priors/faults';
import type { Norms } from '#engine/priors/mixed-norms';
import type { WeightingName } from '#engine/priors/weighting';
import type { RegionalKind } from '#engine/survey/regional';
import type { MagneticSettings } from './magnetic-settings';
import type { TileSettings } from './tile-settings';

export type MethodName = 'compact' | 'blocky' | 'smooth' | 'geostatistical' | 'generalized-lp' | SolverMethodName;

/** Everything that a user may choose about a run. Null leaves the choice to Plumbline. */
export interface Settings extends MagneticSettings, SolverSettings, TrustSettings, TileSettings {
  readonly method: MethodName | null;
  /** Least and greatest density contrast in g/cm³. Null is no limit. */
  readonly bounds: readonly [number | null, number | null] | null;
  /** The contrasts in g/cm³ that the model is drawn toward, beside the host's zero. */
  readonly rockTypes: readonly number[] | null;
  /** Strike, dip and perhaps plunge on the map, in degrees. See `Orientation`. */
  readonly orientation: readonly number[] | null;
  /** In metres: along the strike or plunge, down the plane, and across it. */
  readonly lengths: readonly number[] | null;
  readonly faults: readonly Fault[] | null;
  /** Standard deviations as a percentage of each reading plus a floor in mGal. */
  readonly error: { readonly percent: number; readonly floor: number } | null;
  readonly misfit: 'least-squares' | 'robust' | null;
  /** What is solved for along with the model. */
  readonly regional: RegionalKind | null;
  /** The density in g/cm³ that contrasts are relative to. */
  readonly background: number | null;
  readonly clearance: number | null;
  readonly elevation: number | null;
  readonly cellSize: number | null;
  readonly topLayer: number | null;
  readonly depth: number | null;
  readonly norms: Norms | null;
  readonly weighting: WeightingName | null;
  readonly depthExponent: number | null;
  readonly maxIterations: number | null;
  readonly operator: OperatorKind | null;
  readonly threads: number | null;
  readonly seed: number | null;
}

export type SettingKey = keyof Settings;

export interface Choice {
  readonly value: string;
  readonly label: string;
  readonly help?: string;
  /** The solvers that it suits, if not all. */
  readonly solvers?: readonly string[];
}

/** One setting as plain data, from which the command line's flag, the window's field and the manual's row are made. */
export interface SettingField {
  readonly key: SettingKey;
  readonly label: string;
  readonly help: string;
  /** What happens when it is left empty. */
  readonly automatic: string;
  readonly group: 'Model' | 'Data' | 'Mesh' | 'Constraints' | 'Advanced';
  readonly type:
    'number' | 'integer' | 'choice' | 'range' | 'error' | 'list' | 'orientation' | 'faults' | 'field' | 'magnetization';
  /** How a value of several numbers is written, such as `STRIKE,DIP[,PLUNGE]`. */
  readonly form?: string;
  /** The fewest and most numbers in a list. */
  readonly count?: readonly [number, number];
  readonly unit?: string;
  readonly choices?: readonly Choice[];
  /** A choice that takes a positive number too. */
  readonly orNumber?: boolean;
  readonly min?: number;
  readonly max?: number;
  /** The methods that it applies to, if not all. */
  readonly methods?: readonly MethodName[];
  /** The solvers that it suits, if not all. */
  readonly solvers?: readonly string[];
  /** The window offers it only if, for each of these lists, a survey of the run has one of the components. */
  readonly needs?: readonly (readonly Component[])[];
}

export type FieldsFor<T> = Record<keyof T, Omit<SettingField, 'key'>>;

export const choicesOf = (table: Record<string, { label: string }>) =>
  Object.entries(table).map(([value, { label }]) => ({ value, label }));
