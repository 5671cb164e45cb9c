import { InputError } from '#engine/base/input-error';
import type { StepResults } from '#engine/survey/all-components';
import { filterField, FILTERS } from '#engine/survey/field/filters';
import { gridField } from '#engine/survey/field/gridding';
import { radialSpectrum, SPECTRAL_DAMPING } from '#engine/survey/field/radial-spectrum';
import { proposeSteps, withProposed } from '#engine/survey/proposals';
import { densityCurve } from '#engine/survey/reduction/density-choice';
import { pickReadings, type SurveyData } from '#engine/survey/survey-data';
import type { PackedArrays } from '#main/contract/packed-array';
import type { Analysis, AnalysisRequest, Preparation } from '#main/contract/preparation';
import type { Component } from '#main/contract/quantities';
import type { RunInput } from '#main/contract/records';
import type { EngineCache } from '#main/runtime/engine-cache';
import { partsOf, prepareSurveys, restoreFiles, terrainAmong, type NamedFile } from './stored-inputs';

/** The survey in question is the last one among the inputs. With no `step`, it is its whole preparation. */
interface Request {
  readonly inputs: readonly RunInput[];
  readonly arrays: PackedArrays;
  readonly step?: number;
  /** By default its first. */
  readonly component?: Component;
}

const MAX_SHOWN = 100_000;

const partOf = (parts: readonly SurveyData[], wanted?: Component) =>
  parts.find(({ component }) => component === wanted) ?? parts[0];

function thinned(data: SurveyData): SurveyData {
  const step = Math.ceil(data.values.length / MAX_SHOWN);
  const picks = new Int32Array(Math.ceil(data.values.length / step)).map((_, i) => i * step);
  return step === 1 ? data : pickReadings(data, picks);
}

export function showPreparation({ inputs, arrays, step, component }: Request, engineCache: EngineCache): Preparation {
  const files = restoreFiles(inputs, arrays);
  const surveys = files.filter(({ kind }) => kind === 'survey');
  const results: StepResults[] = [];
  let fault: string | undefined;
  try {
    prepareSurveys(files, engineCache, (survey, result) => survey === surveys.length - 1 && results.push(result));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fault = error.message;
  }
  const stages = [partsOf(surveys.at(-1)!), ...results.map(({ parts }) => parts)].map((parts) =>
    partOf(parts, component),
  );
  const [before, after] = [step ?? 0, (step ?? Infinity) + 1].map((stage) => stages[Math.min(stage, results.length)]);
  const { steps = [] } = surveys.at(-1)!;
  const proposal = fault ? undefined : proposeSteps(stages.at(-1)!, terrainAmong(files), steps);
  return {
    outcomes: results.map(({ note, warnings, parts }) => ({ note, warnings, count: parts[0].values.length })),
    fault,
    before: thinned(before),
    after: thinned(after),
    counts: [before.values.length, after.values.length],
    proposal: proposal && { ...proposal, list: withProposed(steps, proposal.steps) },
  };
}

/** Of the last survey, after `step` or after all its steps. Nettleton's curve is of the readings before any Bouguer step. */
export function analyse(
  files: readonly NamedFile[],
  request: AnalysisRequest,
  engineCache: EngineCache,
  { step = Infinity, component }: Pick<Request, 'step' | 'component'> = {},
): Analysis {
  const survey = files.findLast(({ kind }) => kind === 'survey')!;
  const slab = survey.steps?.findIndex(({ type, off }) => type === 'bouguer' && !off) ?? -1;
  const steps = survey.steps?.slice(0, request.of === 'density' ? (slab < 0 ? Infinity : slab) : step + 1);
  const staged = files.with(files.indexOf(survey), { ...survey, steps });
  const { parts, history } = prepareSurveys(staged, engineCache).at(-1)!;
  const data = partOf(parts, component);
  if (Number.isNaN(data.x[0])) throw new InputError(`${survey.name} has no positions yet.`);
  if (data.placement === 'borehole')
    throw new InputError(`${survey.name} is down a borehole, and this needs stations above the rock.`);
  if (request.of === 'density') {
    if (data.component !== 'gz')
      throw new InputError(`Nettleton's curve needs vertical gravity, and ${survey.name} holds ${data.component}.`);
    return { density: densityCurve(data) };
  }

  const level = Number.isNaN(data.z[0]) ? { ...data, z: data.z.map(() => 0) } : data;
  const damping = request.of === 'spectrum' ? SPECTRAL_DAMPING : 1;
  const field = engineCache.memoize(`grid ${data.component} ${damping} ${history}`, () =>
    gridField(engineCache.pool, level, { damping }),
  );
  if (request.of === 'spectrum') return { spectrum: radialSpectrum(field, data.component), elevation: field.elevation };
  if (!Object.hasOwn(FILTERS, request.filter))
    throw new InputError(`There is no filter "${request.filter}". They are ${Object.keys(FILTERS).join(', ')}.`);
  return {
    grid: filterField(field, request.filter as keyof typeof FILTERS, request.height),
    elevation: field.elevation,
  };
}

export function analysePrepared(
  { inputs, arrays, request, ...stage }: Request & { readonly request: AnalysisRequest },
  engineCache: EngineCache,
): Analysis {
  return analyse(restoreFiles(inputs, arrays), request, engineCache, stage);
}
