import { InputError } from '../../native-workers/input-error';
import { filterField, FILTERS, gridField, radialSpectrum } from '../../native-workers/processing/field';
import { proposeSteps } from '../../native-workers/processing/proposals';
import { densityCurve } from '../../native-workers/processing/reduction/density-choice';
import type { StepResult } from '../../native-workers/processing/step';
import { pickReadings, type SurveyData } from '../../native-workers/processing/survey-data';
import type { PackedArrays } from '../api/packed-array';
import type { Analysis, AnalysisRequest, Preparation } from '../api/preparation';
import type { RunInput } from '../api/records';
import { surveyDataOf } from './parse-file';
import { prepareSurveys, restoreFiles, type NamedFile } from './stored-inputs';
import type { Workbench } from './workbench';

/** The survey in question is the last one among the inputs. With no `step`, it is its whole preparation. */
interface Request {
  readonly inputs: readonly RunInput[];
  readonly arrays: PackedArrays;
  readonly step?: number;
}

const MAX_SHOWN = 100_000;

function thinned(data: SurveyData): SurveyData {
  const step = Math.ceil(data.values.length / MAX_SHOWN);
  return step === 1
    ? data
    : pickReadings(
        data,
        new Int32Array(Math.ceil(data.values.length / step)).map((_, i) => i * step),
      );
}

export function showPreparation({ inputs, arrays, step }: Request, workbench: Workbench): Preparation {
  const files = restoreFiles(inputs, arrays);
  const surveys = files.filter(({ kind }) => kind === 'survey');
  const results: StepResult[] = [];
  let fault: string | undefined;
  try {
    prepareSurveys(files, workbench, (survey, result) => survey === surveys.length - 1 && results.push(result));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fault = error.message;
  }
  const stages = [surveyDataOf(surveys.at(-1)!), ...results.map(({ data }) => data)];
  const [before, after] = [step ?? 0, (step ?? Infinity) + 1].map((stage) => stages[Math.min(stage, results.length)]);
  return {
    outcomes: results.map(({ note, warnings = [], data }) => ({ note, warnings, count: data.values.length })),
    fault,
    before: thinned(before),
    after: thinned(after),
    counts: [before.values.length, after.values.length],
    proposal: fault || !surveys.at(-1)!.component ? undefined : proposeSteps(stages.at(-1)!),
  };
}

/** Of the last survey, after `step` or after all its steps. Nettleton's curve is of the readings before any Bouguer step. */
export function analyse(
  files: readonly NamedFile[],
  request: AnalysisRequest,
  workbench: Workbench,
  step = Infinity,
): Analysis {
  const survey = files.findLast(({ kind }) => kind === 'survey')!;
  const slab = survey.steps?.findIndex(({ type, off }) => type === 'bouguer' && !off) ?? -1;
  const steps = survey.steps?.slice(0, request.of === 'density' ? (slab < 0 ? Infinity : slab) : step + 1);
  const { data, history } = prepareSurveys(files.with(files.indexOf(survey), { ...survey, steps }), workbench).at(-1)!;
  if (Number.isNaN(data.x[0])) throw new InputError(`${survey.name} has no positions yet.`);
  if (request.of === 'density') return { density: densityCurve(data) };

  const level = Number.isNaN(data.z[0]) ? { ...data, z: data.z.map(() => 0) } : data;
  const field = workbench.remembered(`grid ${history}`, () => gridField(workbench.pool, level));
  if (request.of === 'spectrum') return { spectrum: radialSpectrum(field), elevation: field.elevation };
  if (!Object.hasOwn(FILTERS, request.filter))
    throw new InputError(`There is no filter "${request.filter}". They are ${Object.keys(FILTERS).join(', ')}.`);
  return {
    grid: filterField(field, request.filter as keyof typeof FILTERS, request.height),
    elevation: field.elevation,
  };
}

export function analysePrepared(
  { inputs, arrays, step, request }: Request & { readonly request: AnalysisRequest },
  workbench: Workbench,
): Analysis {
  return analyse(restoreFiles(inputs, arrays), request, workbench, step);
}
