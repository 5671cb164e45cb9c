import { InputError } from '#engine/base/input-error';
import { isBlank, numberSchema } from '#engine/base/typed-values';
import { rangeOf, type Points } from '#engine/geometry/points';
import type { Inputs } from '#engine/problem/inputs';
import { applyToAll, type StepResults } from '#engine/survey/all-components';
import { DENSITY_FIELD } from '#engine/survey/reduction/constants';
import type { Step } from '#engine/survey/step';
import type { Survey } from '#engine/survey/survey';
import type { SurveyData } from '#engine/survey/survey-data';
import type { InputKind } from '#main/contract/imports';
import type { PackedArrays } from '#main/contract/packed-array';
import { numericArrays, type RunInput } from '#main/contract/records';
import { componentsOf, runFactsOf } from '#main/contract/survey-facts';
import { formerShiftWarnings } from '#main/geodesy/former-shifts';
import type { EngineCache } from '#main/runtime/engine-cache';
import { unpack } from '#main/runtime/packing';
import { surveyDataOf, type ParsedFile } from '#main/workflows/read/parsed-file';
import { isFromMeter, requireReduced } from './meter-readings';
import { constraintsOf } from './stored-constraints';

/** `identity` differs between any two files whose numbers differ. */
export type NamedFile = ParsedFile & { readonly name: string; readonly identity: string };

/** A project's inputs with their numbers at hand. The original files are not needed. */
export function restoreFiles(records: readonly RunInput[], packed: PackedArrays): NamedFile[] {
  return records.map(({ name, data }) => ({
    ...data,
    name,
    identity: JSON.stringify([numericArrays(data), data.labels, data.component, runFactsOf(data)]),
    arrays: Object.fromEntries(numericArrays(data).map(([key, hash]) => [key, unpack(packed, hash)])),
  }));
}

export function partsOf(file: ParsedFile): SurveyData[] {
  return componentsOf(file).map((component) => {
    const data = surveyDataOf(file, component);
    return { ...data, clearance: file.clearance, fromMeter: isFromMeter(file, data) };
  });
}

export function terrainAmong(files: readonly ParsedFile[]): Points | undefined {
  const arrays = files.find(({ kind }) => kind === 'terrain')?.arrays;
  return arrays && { x: arrays.x!, y: arrays.y!, z: arrays.z! };
}

/** The surveys, prepared in turn, each as its components. `onStep` sees each step's result as it comes. */
export function prepareSurveys(
  files: readonly NamedFile[],
  engineCache: EngineCache,
  onStep?: (survey: number, result: StepResults) => void,
) {
  const terrain = files.find(({ kind }) => kind === 'terrain');
  const earlier: SurveyData[] = [];
  // Made on demand, since asking for the pool starts its threads.
  const context = () => ({ pool: engineCache.pool, terrain: terrainAmong(files), earlier });
  let history = terrain?.identity ?? '';
  return files
    .filter(({ kind }) => kind === 'survey')
    .map((file, survey) => {
      let parts: readonly SurveyData[] = partsOf(file);
      history += file.identity;
      const results = (file.steps ?? []).map((step, i) => {
        const apply = () => applyToAll(parts, step, context(), `${file.name}, step ${i + 1}`);
        const result = engineCache.memoize((history += JSON.stringify(step)), apply);
        parts = result.parts;
        onStep?.(survey, result);
        return result;
      });
      earlier.push(...parts);
      return { file, parts, results, history };
    });
}

/** Inconsistencies between layers that are used together. */
function layerWarnings(files: readonly NamedFile[], surveys: ReturnType<typeof prepareSurveys>): string[] {
  const differing = (what: string, of: (file: NamedFile) => string | null | undefined) => {
    const stated = files.filter(of);
    const other = stated.find((file) => of(file)!.toLowerCase() !== of(stated[0])!.toLowerCase());
    return other
      ? [`${stated[0].name} and ${other.name} have different ${what}: ${of(stated[0])} and ${of(other)}.`]
      : [];
  };
  const [first, ...others] = surveys;
  const isApart = ([data]: readonly SurveyData[], axis: 'x' | 'y') => {
    const [a, b] = [rangeOf(first.parts[0][axis]), rangeOf(data[axis])];
    return a[1] < b[0] || b[1] < a[0];
  };
  const apart = others
    .filter(({ parts }) => parts.length > 0 && (isApart(parts, 'x') || isApart(parts, 'y')))
    .map(({ file }) => `${file.name} does not overlap ${first.file.name}.`);
  return [
    ...differing('coordinate systems', ({ inspection }) => inspection.crs),
    ...differing('height datums', ({ choices }) => choices?.heightDatum),
    ...apart,
  ];
}

/** Of the last Bouguer step that is switched on. */
export function reductionDensityOf(steps: readonly Step[] = []): number | undefined {
  const slab = steps.findLast(({ type, off }) => type === 'bouguer' && !off);
  return slab && (isBlank(slab.density) ? Number(DENSITY_FIELD.default) : numberSchema({}).parse(slab.density));
}

export function assembleInputs(files: readonly NamedFile[], engineCache: EngineCache): Inputs {
  const ofKind = (wanted: InputKind) => files.filter(({ kind }) => kind === wanted);
  const surveys = prepareSurveys(files, engineCache).flatMap(({ file, parts, results }, index, all) => {
    const { name, steps, clearance } = file;
    if (parts.length === 0) throw new InputError(`${name} must be read again, under Columns and units.`);
    requireReduced(name, file, parts[0]);
    const remarks = {
      notes: results.flatMap(({ note }) => (note ? [`${name}: ${note}`] : [])),
      warnings: [
        ...(index === 0 ? [...layerWarnings(files, all), ...files.flatMap(formerShiftWarnings)] : []),
        ...results.flatMap(({ warnings }) => warnings.map((warning) => `${name}: ${warning}`)),
      ],
    };
    return parts.map(
      ({ x, y, z, values, deviations, ground, component, field, convergence, atPole }, part): Survey => ({
        name: parts.length > 1 ? `${name} (${component})` : name,
        file: { index, name },
        component: component!,
        stations: { x, y, z },
        values,
        deviations: deviations ?? null,
        placement: file.placement,
        clearance,
        ground,
        field,
        convergence,
        ...(atPole && { atPole }),
        reductionDensity: reductionDensityOf(steps),
        ...(part === 0 && remarks),
      }),
    );
  });
  return {
    surveys,
    mesh: ofKind('mesh').map(({ name, mesh }) => ({ name, ...mesh! }))[0],
    terrain: ofKind('terrain').map((file) => ({ name: file.name, points: terrainAmong([file])! }))[0],
    constraints: constraintsOf(files),
  };
}
