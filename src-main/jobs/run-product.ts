import type { Mesh } from '../../native-workers/geometry/mesh';
import type { Inputs } from '../../native-workers/inversion/inputs';
import type { Inversion } from '../../native-workers/inversion/invert';
import type { Plan } from '../../native-workers/inversion/plan';
import { describeBytes } from '../../native-workers/operators/choice';
import type { Forecast } from '../api/contract';
import type { PackedArrays } from '../api/packed-array';
import type { HoleResult, RunResult, Settings, Summary, SurveyResult } from '../api/records';
import { holeResults } from './hole-results';
import { VERSION } from './installation';
import { peakMiB } from './machine';
import { Packer, unpack } from './packing';

type Columns = Readonly<Record<keyof SurveyResult['arrays'], Float64Array>>;

/** A finished run, with its arrays at hand. */
export interface RunProduct {
  readonly settings: Settings;
  readonly mesh: Mesh;
  readonly density: Float32Array;
  readonly surveys: readonly (Omit<SurveyResult, 'arrays'> & { readonly columns: Columns })[];
  readonly holes?: readonly HoleResult[];
}

export function forecastOf({ problem, settings, operators, estimate }: Plan): Forecast {
  return {
    mesh: problem.domain.mesh,
    stations: problem.observed.length,
    rockCells: problem.domain.count,
    method: settings.method,
    operator: operators[0].kind,
    seconds: estimate.seconds,
    memory: describeBytes(estimate.bytes),
    notes: problem.notes,
    warnings: problem.warnings,
  };
}

export function productOf(
  inputs: Inputs,
  { problem, settings }: Plan,
  { density, predicted, outcome }: Inversion,
): RunProduct {
  const all: Columns = { ...problem.mapStations, observed: problem.observed, predicted, sd: problem.deviations };
  let end = 0;
  const surveys = inputs.surveys.map(({ name, component, values }) => {
    const start = end;
    end += values.length;
    const columns = Object.fromEntries(
      Object.entries(all).map(([key, column]) => [key, column.subarray(start, end)]),
    ) as Columns;
    return {
      name,
      components: [component],
      placement: settings.clearance ? ('airborne' as const) : ('ground' as const),
      columns,
    };
  });
  const holes = holeResults(inputs, problem, density);
  const resolved = { ...settings, operator: outcome.operator.kind };
  return { settings: resolved, mesh: problem.domain.mesh, density, surveys, ...(holes.length > 0 && { holes }) };
}

/** `importWarnings` are those of reading the files. */
export function summaryOf(
  { settings }: Plan,
  { outcome }: Inversion,
  seconds: number,
  importWarnings: readonly string[],
): Summary {
  const warnings = [...importWarnings, ...outcome.warnings];
  return {
    ...outcome,
    warnings,
    method: settings.method,
    seconds: Number(seconds.toFixed(3)),
    peakMiB: peakMiB(),
    version: VERSION,
  };
}

export function packProduct({ settings, mesh, density, surveys, holes }: RunProduct): {
  result: RunResult;
  arrays: PackedArrays;
} {
  const packer = new Packer();
  const result = {
    settings,
    mesh,
    properties: [{ name: 'density', unit: 'g/cm³', values: packer.add(density) }],
    surveys: surveys.map(({ columns, ...survey }) => ({ ...survey, arrays: packer.addAll(columns) })),
    ...(holes && { holes }),
  };
  return { result, arrays: packer.arrays };
}

export function unpackProduct(
  { settings, mesh, properties, surveys, holes }: RunResult,
  packed: PackedArrays,
): RunProduct {
  return {
    settings,
    mesh,
    holes,
    density: unpack<'f32'>(packed, properties[0].values),
    surveys: surveys.map(({ arrays, ...survey }) => ({
      ...survey,
      columns: Object.fromEntries(Object.entries(arrays).map(([key, hash]) => [key, unpack(packed, hash)])) as Columns,
    })),
  };
}
