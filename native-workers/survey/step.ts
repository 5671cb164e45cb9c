import type { Component } from '#engine/forward/fields/quantities';
import type { Points } from '#engine/geometry/points';
import type { Pool } from '#engine/numerics/simd/pool';
import type { SurveyData } from './survey-data';

/** One row of a table of stations. Positions are in the survey's metres. */
export interface StationPosition {
  readonly station: string;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly latitude?: number;
  readonly longitude?: number;
}

/** A base magnetometer's record: each time in milliseconds since 1970 UTC, in order, and the field then in nT. */
export type BaseReadings = readonly (readonly [time: number, field: number])[];

/** What a field of each type holds once it has been checked. */
export interface FieldValues {
  number: number;
  integer: number;
  choice: string;
  switch: boolean;
  text: string;
  /** Such as the names of lines. */
  names: readonly string[];
  /** East and north of each corner, drawn on the map. */
  polygon: readonly (readonly [number, number])[];
  /** Read from a second file. */
  positions: readonly StationPosition[];
  base: BaseReadings;
}

/** As a field's unit, it stands for that of the survey's readings. */
export const READING_UNIT = "the readings' unit";

/** One parameter of a step as plain data, from which its form field, its check and its row in the manual are made. */
export interface StepField {
  readonly key: string;
  readonly label: string;
  readonly type: keyof FieldValues;
  readonly unit?: string;
  readonly choices?: readonly { readonly value: string; readonly label: string }[];
  readonly min?: number;
  readonly max?: number;
  /** Used when it is left empty. */
  readonly default?: number | string | boolean;
  /** It may be left empty, which gives null, and this says what that means. With no default either, it is required. */
  readonly automatic?: string;
  /** What to do, if it is required and left empty. */
  readonly needed?: string;
}

export interface StepContext {
  readonly pool: Pool;
  /** Points on the ground, in the survey's coordinates. */
  readonly terrain?: Points;
  /** The surveys before this one in the run, prepared. */
  readonly earlier: readonly SurveyData[];
}

export interface StepResult {
  readonly data: SurveyData;
  /** What was done, with its figures, in one or two sentences for the user. */
  readonly note: string;
  readonly warnings?: readonly string[];
}

export interface StepDefinition<Parameters = never> {
  readonly label: string;
  readonly help: string;
  readonly fields: readonly StepField[];
  /** The one component that it is for, if it is not for all. */
  readonly only?: Component;
  /** It assumes stations above the ground, so it is refused for a borehole survey. */
  readonly aboveGround?: boolean;
  /** Throws an InputError, which the caller prefixes with the survey and the step, if it cannot be done. */
  apply(data: SurveyData, parameters: Parameters, context: StepContext): StepResult;
}

/** With the heading that it has in the menu. */
export interface StepType extends StepDefinition {
  readonly group: string;
}

/** A step as it is stored: its type, whether it is switched off, and its parameters by key. */
export interface Step {
  readonly type: string;
  readonly off?: boolean;
  /** Of several components, the one that it acts on. */
  readonly component?: unknown;
  readonly [parameter: string]: unknown;
}
