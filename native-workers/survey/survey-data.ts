import type { InducingField } from '#engine/forward/fields/magnetic';
import { COMPONENTS, type Component, type Placement } from '#engine/forward/fields/quantities';
import { picked, rangeOf } from '#engine/geometry/points';

/** A name for each reading, such as its line or station. */
export interface Labels {
  readonly names: readonly string[];
  /** Each reading's place in `names`. */
  readonly indices: Float64Array;
}

/** Metadata that holds for all of a survey's readings. */
export interface SurveyMetadata {
  /** Left out, it is gz. */
  readonly component?: Component;
  /** Left out, it is detected from the stations. */
  readonly placement?: Placement;
  /** Unless the run sets one. Its declination is from true north. `source` completes "The inducing field is …". */
  readonly field?: InducingField & { readonly source: string };
  /** Degrees from true north clockwise to grid north, which is taken from every declination. */
  readonly convergence?: number;
  /** When it was measured, as a decimal year. */
  readonly year?: number;
  /** The readings are as if the field and the magnetization were vertical, so only the field's strength counts. */
  readonly atPole?: boolean;
  /** As imported, the values were on a gravity meter's own scale. */
  readonly fromMeter?: boolean;
  /** The flying height in metres that was given for the survey, which wins over the run's. */
  readonly clearance?: number;
  /** What an earlier step assumed of the ground below sea level. */
  readonly belowSeaLevel?: BelowSeaLevel;
}

export type BelowSeaLevel = 'sea' | 'land';

/** One component of a survey on its way through preparation. Steps never change an array: they return new ones. */
export interface SurveyData extends SurveyMetadata {
  /** Metres east, north and up. NaN where the file gave none, as in a meter's dump. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** In the component's unit. Gravity is positive over excess mass. */
  readonly values: Float64Array;
  readonly deviations?: Float64Array;
  /** The elevation of the ground under an aircraft, from its altimeter or a terrain column. NaN where it has none. */
  readonly ground?: Float64Array;
  /** Geodetic degrees, where the coordinate system is known. */
  readonly latitude?: Float64Array;
  readonly longitude?: Float64Array;
  /** Milliseconds since 1970, UTC. */
  readonly time?: Float64Array;
  /** The tide correction in mGal that the meter has already added to each value. */
  readonly tide?: Float64Array;
  /** The place that the meter worked out its tide for, which is seldom more than one typed-in point. */
  readonly meterLatitude?: Float64Array;
  readonly meterLongitude?: Float64Array;
  /** The Bouguer slab under each station, in metres: the distance down to its top, and the depth of water on that. */
  readonly slabGap?: Float64Array;
  readonly slabWater?: Float64Array;
  /** What a base magnetometer read at each reading's time, in nT. */
  readonly base?: Float64Array;
  readonly line?: Labels;
  readonly station?: Labels;
}

export const unitOf = ({ component = 'gz' }: SurveyMetadata): string => COMPONENTS[component].unit;

/** The readings at these indices, in that order. */
export function pickReadings(data: SurveyData, indices: ArrayLike<number>): SurveyData {
  const pick = (column: Float64Array) => picked(column, indices);
  const { line, station } = data;
  const columns = Object.entries(data).filter(([, column]) => ArrayBuffer.isView(column));
  return {
    ...data,
    ...Object.fromEntries(columns.map(([key, column]) => [key, pick(column as Float64Array)])),
    ...(line && { line: { names: line.names, indices: pick(line.indices) } }),
    ...(station && { station: { names: station.names, indices: pick(station.indices) } }),
  };
}

export function keepReadings(data: SurveyData, keeps: (index: number) => boolean): SurveyData {
  return pickReadings(data, new Int32Array(data.values.length).map((_, i) => i).filter(keeps));
}

/** To the microgal, which is what a meter resolves. */
export function inMgal(value: number): string {
  return inUnitOf({}, value);
}

export function inUnitOf(data: SurveyMetadata, value: number): string {
  return `${Number(value.toFixed(3))} ${unitOf(data)}`;
}

/**
 * The form in which names are compared. Meters pad station 1 to "1.0000000", so zeros before a number and
 * all-zero or long padded decimals go. Lines 8001.1 and 8001.10 are different flights, and stay apart.
 */
export function canonicalName(name: string): string {
  const trimmed = name.trim();
  if (!/^-?\d+(\.\d*)?$/.test(trimmed)) return trimmed;
  const unpadded = /\.(0*|\d{4,})$/.test(trimmed) ? trimmed.replace(/\.?0*$/, '') : trimmed;
  return unpadded.replace(/^(-?)0+(?=\d)/, '$1');
}

/** Adds (1) or subtracts (−1) a correction. */
export function corrected(data: SurveyData, correction: Float64Array, sign: 1 | -1): SurveyData {
  return { ...data, values: data.values.map((value, i) => value + sign * correction[i]) };
}

export function describeRange(correction: Float64Array): string {
  const [low, high] = rangeOf(correction);
  return `${Number(low.toFixed(3))} to ${inMgal(high)}`;
}
