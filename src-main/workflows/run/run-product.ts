import { describeBytes } from '#engine/forward/operators/choice';
import { pointsWithin } from '#engine/forward/operators/stack';
import { toRockCells } from '#engine/geometry/domain';
import { targetFor } from '#engine/methods/target-misfit';
import { within } from '#engine/numerics/linalg/operator';
import { holesAmong } from '#engine/problem/constraints/constraint';
import type { Inputs } from '#engine/problem/inputs';
import { unitsOf, type Problem } from '#engine/problem/problem';
import type { Inversion } from '#engine/run/invert';
import type { Plan } from '#engine/run/plan';
import { keyed } from '#engine/run/settings';
import { spansOf } from '#engine/survey/placement/placement';
import { surfaceOf, type BasementResult, type BasementSurface } from '#main/contract/basement';
import type { Forecast } from '#main/contract/contract';
import type { PackedArrays } from '#main/contract/packed-array';
import { MAGNETIZATION, PROPERTIES } from '#main/contract/quantities';
import type { CellProperty, RunResult, Summary, SurveyResult } from '#main/contract/records';
import { tallyBounds } from '#main/figures/fit-verdict';
import { VERSION } from '#main/runtime/installation';
import { peakMiB } from '#main/runtime/machine';
import { Packer, unpack } from '#main/runtime/packing';
import { holeResults } from './hole-results';
import { modelledUnits, unitProperties } from './unit-results';

type Columns = Readonly<Record<keyof SurveyResult['arrays'], Float64Array>>;

/** A finished run, with its arrays at hand. */
export interface RunProduct extends Omit<RunResult, 'properties' | 'surveys' | 'attachments' | 'ground' | 'basement'> {
  readonly basement?: BasementSurface;
  readonly ground?: Float32Array;
  /** Arrays that its appraisals store besides their cell properties, such as an ensemble's members. */
  readonly attachments?: Readonly<Record<string, Uint8Array>>;
  readonly properties: readonly CellProperty<Float32Array>[];
  readonly surveys: readonly (Omit<SurveyResult, 'arrays'> & { readonly columns: Columns })[];
}

/** A run's target χ²: the sum of its files' targets. */
export const targetOf = ({ parts }: Pick<Plan, 'parts'>) =>
  parts.flatMap(({ problem }) => problem.groups).reduce((sum, { start, end }) => sum + targetFor(end - start), 0);

export function forecastOf({ parts, settings, operators, estimate }: Plan, { constraints }: Inputs): Forecast {
  const problems = parts.map(({ problem }) => problem);
  return {
    mesh: problems[0].domain.mesh,
    stations: problems.reduce((sum, { observed }) => sum + observed.length, 0),
    rockCells: problems[0].domain.count,
    method: settings.method.name,
    operator: operators[0].kind,
    seconds: estimate.seconds,
    rerunSeconds: estimate.rerunSeconds,
    holes: holesAmong(constraints).filter(({ used }) => used).length,
    memory: describeBytes(estimate.bytes),
    estimatedHeight: problems[0].estimatedHeight,
    notes: problems.flatMap(({ notes }) => notes),
    warnings: problems.flatMap(({ warnings }) => warnings),
  };
}

/** Per-cell bounds, and those that rock units imply, are not stored, so the cells that lie on them are counted now. */
function propertyOf(problem: Problem, inversion: Inversion) {
  const { property: name, domain, bounds, cellBounds, known } = problem;
  const [values, units] = [inversion[name]!, unitsOf(problem)];
  const limits = units && !bounds.some((bound) => bound && Number.isFinite(bound)) ? units.range : bounds;
  const boundTally =
    (cellBounds ?? known ?? units) && tallyBounds(toRockCells(domain, values), limits, { ...cellBounds, known });
  // Beside its vectors, it would be taken for their amplitude.
  const isTrue = name === 'susceptibility' && inversion.outcome.magnetization === 'demagnetized';
  return {
    name,
    unit: PROPERTIES[name].unit,
    ...(isTrue && { title: PROPERTIES[name].label }),
    ...(boundTally && { boundTally }),
    values,
  };
}

/** An automatic magnetization, where naming it repeats the run. What strong rock led to is left automatic. */
function magnetizationOf({ parts }: Plan, { hasStrongRock, outcome: { magnetization } }: Inversion) {
  const isChosen = parts.at(-1)!.problem.magnetism && !hasStrongRock;
  return isChosen && (magnetization === 'vector' || magnetization === 'induced') ? { magnetization } : {};
}

export function productOf(inputs: Inputs, plan: Plan, inversion: Inversion): RunProduct {
  const { parts, settings } = plan;
  const spans = spansOf(inputs.surveys);
  const surveys = parts
    .flatMap(({ problem }) => problem.channels.map((channel) => ({ problem, channel })))
    .sort((a, b) => a.channel.survey - b.channel.survey)
    .map(({ problem, channel: { start, end, survey, ...facts } }) => ({
      ...facts,
      file: inputs.surveys[survey].file?.index ?? survey,
      columns: {
        ...pointsWithin(problem.mapStations, { start, end }),
        observed: problem.observed.subarray(start, end),
        predicted: within(inversion.predicted, spans[survey]),
        sd: problem.deviations.subarray(start, end),
      },
    }));
  const properties = [
    ...parts.map(({ problem }) => propertyOf(problem, inversion)),
    ...(inversion.magnetization ?? []).map((values, axis) => ({ name: MAGNETIZATION[axis], unit: 'SI', values })),
    ...(inversion.units ? unitProperties(inversion.units) : []),
  ];
  const { domain, ground, units } = parts[0].problem;
  const holes = holeResults(inputs, plan, inversion);
  return {
    settings: { ...keyed(settings), operator: inversion.outcome.operator.kind, ...magnetizationOf(plan, inversion) },
    mesh: domain.mesh,
    ground,
    properties,
    surveys,
    ...(inversion.units && { units: modelledUnits(inversion.units, domain.mesh, units!.contrasts) }),
    ...(holes.length > 0 && { holes }),
  };
}

export function summaryOf({ settings }: Pick<Plan, 'settings'>, { outcome }: Pick<Inversion, 'outcome'>): Summary {
  return { ...outcome, method: settings.method.name, seconds: 0, peakMiB: peakMiB(), version: VERSION };
}

/** With the run's time, and with the warnings from reading its files first. */
export function completed(summary: Summary, seconds: number, importWarnings: readonly string[]): Summary {
  const warnings = [...importWarnings, ...summary.warnings];
  return { ...summary, warnings, seconds: Number(seconds.toFixed(3)), peakMiB: peakMiB() };
}

const packSurface = ({ findings, grids, regional, layers }: BasementSurface, packer: Packer): BasementResult => ({
  findings,
  grids: packer.addAll(grids),
  regional: regional.map((values) => packer.add(values)),
  layers: layers.map((layer) => ({ ...layer, base: packer.add(layer.base) })),
});

export function packProduct(product: RunProduct): { result: RunResult; arrays: PackedArrays } {
  const { properties, surveys, attachments, ground, basement, ...rest } = product;
  const packer = new Packer();
  const result = {
    ...rest,
    ...(basement && { basement: packSurface(basement, packer) }),
    ...(ground && { ground: packer.add(ground) }),
    ...(attachments && { attachments: packer.addAll(attachments) }),
    properties: properties.map((property) => ({ ...property, values: packer.add(property.values) })),
    surveys: surveys.map(({ columns, ...survey }) => ({ ...survey, arrays: packer.addAll(columns) })),
  };
  return { result, arrays: packer.arrays };
}

export function unpackProduct(result: RunResult, packed: PackedArrays): RunProduct {
  const { properties, surveys, attachments, ground, basement, ...rest } = result;
  const attached = Object.entries(attachments ?? {}).map(([key, hash]) => [key, unpack<'u8'>(packed, hash)] as const);
  return {
    ...rest,
    ...(basement && { basement: surfaceOf(basement, (hash) => unpack(packed, hash)) }),
    ...(ground && { ground: unpack<'f32'>(packed, ground) }),
    ...(attachments && { attachments: Object.fromEntries(attached) }),
    properties: properties.map((property) => ({ ...property, values: unpack<'f32'>(packed, property.values) })),
    surveys: surveys.map(({ arrays, ...survey }) => ({
      ...survey,
      columns: Object.fromEntries(Object.entries(arrays).map(([key, hash]) => [key, unpack(packed, hash)])) as Columns,
    })),
  };
}
