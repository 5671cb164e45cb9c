/** A name for each reading, such as its line or station. */
export interface Labels {
  readonly names: readonly string[];
  /** Each reading's place in `names`. */
  readonly indices: Float64Array;
}

/** A survey on its way through preparation. Steps never change an array: they return new ones. */
export interface SurveyData {
  /** Metres east, north and up. NaN where the file gave none, as in a meter's dump. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** In mGal, positive over excess mass. */
  readonly values: Float64Array;
  readonly deviations?: Float64Array;
  /** Geodetic degrees, where the coordinate system is known. */
  readonly latitude?: Float64Array;
  readonly longitude?: Float64Array;
  /** Milliseconds since 1970, UTC. */
  readonly time?: Float64Array;
  /** The tide correction in mGal that the meter has already added to each value. */
  readonly tide?: Float64Array;
  readonly line?: Labels;
  readonly station?: Labels;
}

/** The readings at these indices, in that order. */
export function pickReadings(data: SurveyData, indices: ArrayLike<number>): SurveyData {
  const pick = (column: Float64Array) => new Float64Array(indices.length).map((_, i) => column[indices[i]]);
  const columns = Object.entries(data as unknown as Record<string, Float64Array | Labels | undefined>).flatMap(
    ([key, column]) =>
      column ? [[key, 'names' in column ? { names: column.names, indices: pick(column.indices) } : pick(column)]] : [],
  );
  return Object.fromEntries(columns) as SurveyData;
}

export function keepReadings(data: SurveyData, keeps: (index: number) => boolean): SurveyData {
  return pickReadings(data, new Int32Array(data.values.length).map((_, i) => i).filter(keeps));
}
