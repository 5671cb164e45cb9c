import { InputError } from '#engine/base/input-error';
import { propertiesOf } from '#engine/problem/problem';
import { modelOfBodies } from '#engine/simulation/body-model';
import { simulate } from '#engine/simulation/simulate';
import { drillTables } from '#engine/simulation/synthetic/drilling';
import type { PackedArrays } from '#main/contract/packed-array';
import type { RunInput } from '#main/contract/records';
import type { Design, SimulationView } from '#main/contract/simulation';
import { blockMeans } from '#main/figures/map-grid';
import type { EngineCache } from '#main/runtime/engine-cache';
import { Packer } from '#main/runtime/packing';
import { importFile } from '#main/workflows/import/import-job';
import { makeInput } from '#main/workflows/import/make-input';
import { prepareSurveys, restoreFiles } from '#main/workflows/inputs/stored-inputs';
import { surveyDataOf } from '#main/workflows/read/parsed-file';
import { EXAMPLES, type ExampleName } from '#projects/index';
import { defaultDesign } from './default-design';
import { recipeFiles, textFile } from './recipe-files';
import { asSimulated, declaredField, simulatedFiles } from './simulated-files';

/** What a design takes from its project. */
export interface DesignInputs {
  /** A survey, and any terrain that its preparation may need. */
  readonly survey: readonly RunInput[];
  readonly terrain?: RunInput;
  readonly arrays: PackedArrays;
}

/** `crs` is the system that the design's positions are in. */
type Request = DesignInputs & { readonly design: Design; readonly crs?: string };

const SHOWN_TERRAIN_BLOCKS = 200;

const preparedSurvey = ({ survey, arrays }: DesignInputs, engineCache: EngineCache) =>
  prepareSurveys(restoreFiles(survey, arrays), engineCache).at(0);

function simulated(request: Request, engineCache: EngineCache) {
  const { design, terrain, arrays } = request;
  const survey = preparedSurvey(request, engineCache);
  if (survey && Number.isNaN(survey.parts[0].x[0]))
    throw new InputError(`${survey.file.name} has no positions yet. Add a positions step to it, or lay out a grid.`);
  const simulation = simulate(engineCache.pool, design, {
    stations: survey?.parts[0],
    terrain: terrain && surveyDataOf(restoreFiles([terrain], arrays)[0]),
  });
  const { mesh, values } = modelOfBodies(design.bodies, simulation);
  const packer = new Packer();
  return { simulation, mesh, models: packer.addAll(values), arrays: packer.arrays };
}

function proposeDesign(project: DesignInputs, engineCache: EngineCache): Design {
  const survey = preparedSurvey(project, engineCache);
  return defaultDesign(
    survey && { ...survey, id: project.survey[0].id, clearance: survey.file.clearance },
    project.terrain?.id,
  );
}

function viewDesign(request: Request, engineCache: EngineCache): SimulationView {
  const { simulation, mesh, models, arrays } = simulated(request, engineCache);
  const { stations, terrain, readings, findings, warnings, solids } = simulation;
  return {
    stations,
    terrain: blockMeans(terrain, SHOWN_TERRAIN_BLOCKS),
    readings,
    findings,
    warnings,
    edges: solids.map(({ edges }) => edges),
    mesh,
    models: { density: arrays[models.density], susceptibility: arrays[models.susceptibility] },
  };
}

/** A design's readings and ground as inputs, and its bodies as a model of each property that the readings sense. */
async function inputsOfDesign(request: Request, engineCache: EngineCache) {
  const { design } = request;
  if (design.bodies.length === 0) throw new InputError('The design has no body to look for. Add one.');
  const { simulation, mesh, models, arrays } = simulated(request, engineCache);
  const { surveys, table, placed, terrain } = simulatedFiles(design, simulation, request.crs);
  const field = await declaredField(surveys, table, design.field);
  const inputs = await Promise.all([
    ...surveys.map((file) => importFile({ file, kind: 'survey', choices: { ...table, field } }).then(asSimulated)),
    ...(request.terrain ? [] : [importFile({ file: terrain, kind: 'terrain', choices: placed })]),
  ]);
  const truths = propertiesOf(design.readings).map((property) => ({ property, mesh, values: models[property] }));
  return { inputs, truths, arrays };
}

/** An example's inputs, read from files as a user's would be. */
function exampleInputs(name: ExampleName, engineCache: EngineCache) {
  const example = EXAMPLES[name];
  const recipe = example.recipe();
  const inputs = recipeFiles(engineCache.operators().pool, recipe).map((file) =>
    importFile({ file }).then(asSimulated),
  );
  if ('holes' in example) {
    const { collars, samples } = drillTables(recipe, example.holes);
    const file = { ...textFile('collars.csv', collars), companions: [textFile('density.csv', samples)] };
    inputs.push(makeInput({ kind: 'holes', name: file.name, file }));
  }
  return Promise.all(inputs);
}

export const SIMULATION_JOBS = { proposeDesign, viewDesign, inputsOfDesign, example: exampleInputs };
