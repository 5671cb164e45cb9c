// A run as a block model, surfaces, a grid or a table, with notes on what was chosen for the user.
import { bodyMeasurer } from '#engine/appraisal/bodies';
import { bodyLevels } from '#engine/appraisal/ranking';
import { halfOf, peakContrast } from '#engine/appraisal/tonnage';
import { InputError } from '#engine/base/input-error';
import { passesCutOff, withoutPadding, type CellModel } from '#engine/geometry/cell-model';
import { connectedCells } from '#engine/geometry/connected-cells';
import { gridOver, sliceGrid, stationGrid } from '#engine/geometry/level-grid';
import { describeShape, edgesOf } from '#engine/geometry/mesh';
import { isRotated } from '#engine/geometry/north-aligned';
import { rangeOf } from '#engine/geometry/points';
import { meanSpacing } from '#engine/survey/field/coverage';
import { isInverted } from '#main/contract/cell-properties';
import { COMPONENTS } from '#main/contract/quantities';
import { isOfUnits, UNIT_NUMBERS } from '#main/contract/rock-units';
import type { ExportOptions } from '#main/contract/run-outputs';
import { beyondText, contrastText, NOT_A_RESOURCE } from '#main/figures/body-text';
import { rowsOf, splitHoles } from '#main/figures/borehole-logs';
import { colourIndex, divergingScale } from '#main/figures/colour-scale';
import { isosurface, type Shell } from '#main/figures/isosurface';
import { windowOn } from '#main/figures/mesh-window';
import { numberText } from '#main/figures/number-text';
import {
  quantityText,
  type Blocks,
  type ExportContent,
  type ExportGrid,
  type Observations,
  type PointTable,
  type Provenance,
  type Quantity,
  type Surfaces,
} from '#main/formats/export/content';
import { holdsComponent } from '#main/formats/export/ubc';
import { alignedProperty, resamplingWarning } from '#main/workflows/run/run-files';
import { bodiesOf, LISTED_BODIES, mainCutOff, notesText } from './bodies';
import { compatibleSurveys, chosenSurveys, furtherProperties } from './export-choices';
import { lonLatOf } from './export-crs';
import { readingsOf, residualsOf, selectProperty, type FinishedRun, type FinishedSurvey } from './finished-run';
import { cutOffsText, rankedBodies, storedCutOffs } from './ranked-bodies';
import { bodiesTable, componentText, readingsTable } from './tables';
import { categoriesOf, unitSurfaces, unmixedSlice } from './unit-content';

export interface ExportJob {
  readonly run: FinishedRun;
  readonly options: ExportOptions;
  readonly source: Provenance;
  /** Messages for the user are appended to these two. */
  readonly notes: string[];
  readonly warnings: string[];
}

const DENSITY = { key: 'density', label: 'Density', unit: 'g/cm3' };

const ascii = (text: string) => text.normalize('NFKD').replace(/[^ -~]/g, '');

const KEYS: Readonly<Record<string, string>> = { density: 'density_contrast', [UNIT_NUMBERS]: 'unit' };

const quantityOf = ({ shown, legend, result }: FinishedRun): Quantity => ({
  key: KEYS[shown] ?? shown.replace(/\W/g, '_'),
  label: legend.title,
  unit: ascii(legend.unit),
  ...(shown === UNIT_NUMBERS && { categories: categoriesOf(result.units!) }),
});

function requireReached({ run: { name, legend } }: ExportJob, values: Float32Array, cutOff: number): void {
  if (values.some(passesCutOff(cutOff))) return;
  const [low, high] = rangeOf(values).map((end) => contrastText(end, legend.unit));
  throw new InputError(
    `no cell of ${name} is ${beyondText(cutOff, legend.unit)}. Its ${legend.title.toLowerCase()} runs from ${low} to ${high}.`,
  );
}

/** Undefined stands for the run's own cut-offs. An appraisal's map has no bodies, and is cut at half its peak. */
function cutOffFor(job: ExportJob, values = job.run.model.values): number | undefined {
  const { run, options, notes } = job;
  if (options.cutOff === undefined && isInverted(run.shown)) {
    if (rankedBodies(run).length === 0) storedCutOffs(run).forEach((cutOff) => requireReached(job, values, cutOff));
    if (rankedBodies(run).length === 0)
      throw new InputError(`${run.name} has no body clear of the mesh’s padding and base. Give a cut-off.`);
    notes.push(cutOffsText(run));
    return undefined;
  }
  const cutOff = options.cutOff ?? halfOf(peakContrast(values));
  requireReached(job, values, cutOff);
  if (options.cutOff === undefined)
    notes.push(`The cut-off is half the peak: ${contrastText(cutOff, run.legend.unit)}.`);
  return cutOff;
}

/** Blanks the cells that fall short of any cut-off, and adds the background if absolute density was asked for. */
function asChosen(job: ExportJob, { mesh, values }: CellModel): CellModel & { quantity: Quantity } {
  const { cutOff, absolute } = job.options;
  if (absolute && job.run.shown !== 'density')
    throw new InputError(`only density has an absolute value, and this is ${job.run.shown}.`);
  if (cutOff !== undefined) requireReached(job, values, cutOff);
  const isKept = cutOff === undefined ? () => true : passesCutOff(cutOff);
  const added = absolute ? job.run.background : 0;
  if (absolute) job.notes.push(`Density is the contrast plus a background of ${added} g/cm³.`);
  return {
    mesh,
    values: values.map((value) => (isKept(value) ? value + added : NaN)),
    quantity: absolute ? DENSITY : quantityOf(job.run),
  };
}

const cropped = ({ options }: ExportJob, model: CellModel) => (options.withoutPadding ? withoutPadding(model) : model);

function blocksOf(job: ExportJob, storesRotation: boolean): Blocks {
  const { run, options, source, notes } = job;
  const isResampled = isRotated(run.model.mesh) && !storesRotation;
  const placed = ({ model, shown }: FinishedRun) =>
    isResampled ? alignedProperty(shown, cropped(job, model)) : cropped(job, model);
  const first = asChosen(job, placed(run));
  if (isResampled) {
    job.warnings.push(resamplingWarning(run.model.mesh));
    notes.push(`The new mesh has ${describeShape(first.mesh)} cells.`);
  }
  const further = furtherProperties(run, options).map((other) => ({
    quantity: quantityOf(other),
    values: placed(other).values.map((value, cell) => (Number.isNaN(first.values[cell]) ? NaN : value)),
  }));
  if (further.length > 0) {
    const keys = [first, ...further].map(({ quantity }) => quantity.key);
    notes.push(`It holds ${keys.join(', ')}.${options.cutOff === undefined ? '' : ` The cut-off is on ${keys[0]}.`}`);
  }
  if (first.quantity.categories) notes.push(`${quantityText(first.quantity)}.`);
  return { ...source, ...first, further };
}

/** A closed surface for each of the main bodies, and one for all the rest. With no cut-off, they have the run's own. */
function namedShells(run: FinishedRun, cutOff: number | undefined, withPadding: boolean): (Shell & { name: string })[] {
  const window = windowOn(run.model.mesh, withPadding);
  const levels = cutOff === undefined ? bodyLevels(run.model.values, rankedBodies(run)) : run.model.values;
  const wholes = (cutOff === undefined ? [1, -1] : [cutOff]).map((level) => isosurface(window, levels, level));
  const { ranks, largest } = bodiesOf(run, cutOff);
  const names = [...largest(LISTED_BODIES).map(({ name }) => name), 'Smaller bodies'];
  const parts = names.map((name) => ({ name, positions: [] as number[], triangles: [] as number[] }));
  for (const whole of wholes) {
    // No two bodies share a vertex.
    const renumbered = new Int32Array(whole.positions.length / 3).fill(-1);
    whole.triangles.forEach((vertex, at) => {
      const { positions, triangles } = parts[Math.min(ranks[whole.cells[Math.floor(at / 3)]], parts.length) - 1];
      if (renumbered[vertex] < 0)
        renumbered[vertex] = positions.push(...whole.positions.subarray(3 * vertex, 3 * vertex + 3)) / 3 - 1;
      triangles.push(renumbered[vertex]);
    });
  }
  return parts
    .filter(({ triangles }) => triangles.length > 0)
    .map(({ name, positions, triangles }) => ({
      name,
      positions: Float64Array.from(positions),
      triangles: Uint32Array.from(triangles),
    }));
}

function surfacesOf(job: ExportJob): Surfaces {
  if (job.run.shown === UNIT_NUMBERS)
    return { ...job.source, ...unitSurfaces(job.run, !job.options.withoutPadding, job.notes) };
  const cutOff = cutOffFor(job, cropped(job, job.run.model).values);
  const scale = divergingScale(1);
  const colour = colourIndex(scale, (cutOff ?? mainCutOff(job.run)) < 0 ? -0.8 : 0.8);
  const { label, unit } = quantityOf(job.run);
  const shared = cutOff === undefined ? storedCutOffs(job.run) : [cutOff];
  const hasOwn = cutOff === undefined && rankedBodies(job.run).some((body) => !shared.includes(body.cutOff));
  const level = [
    ...shared.map((value) => `${value < 0 ? 'below' : 'above'} ${value} ${unit}`.trim()),
    ...(hasOwn ? ['beyond the cut-off of each body'] : []),
  ].join(', or ');
  return {
    ...job.source,
    description: `Rock whose ${ascii(label).toLowerCase()} is ${level}. Not a resource estimate.`,
    shells: namedShells(job.run, cutOff, !job.options.withoutPadding),
    colour: [...scale.table.subarray(colour, colour + 3)],
  };
}

/** Of the strongest cell. Where many tie, as at a bound, it is the most central cell of their largest group. */
function elevationOfPeak(model: CellModel, cutOff = 0): number {
  const [cells] = connectedCells(model, peakContrast(model.values, Math.sign(cutOff)));
  if (!cells) throw new InputError('the model has no peak to slice through. Give an elevation.');
  return bodyMeasurer(model, 0)(cells).anchor[2];
}

function sliceOf(job: ExportJob): ExportGrid {
  const model = cropped(job, job.run.model);
  const { quantity, ...chosen } = asChosen(job, model);
  const isUnmixed = isOfUnits(job.run.shown);
  const peaked = isUnmixed ? cropped(job, selectProperty(job.run).model) : model;
  const elevation = job.options.elevation ?? elevationOfPeak(peaked, isUnmixed ? 0 : job.options.cutOff);
  const [bottom, top] = rangeOf(edgesOf(model.mesh).elevation);
  if (elevation < bottom || elevation > top)
    throw new InputError(
      `${numberText(elevation, 7)} m is outside the mesh, which spans elevations of ${numberText(bottom, 7)} to ${numberText(top, 7)} m. Give an elevation, not a depth.`,
    );
  const averaged = sliceGrid(chosen, elevation);
  const grid = isUnmixed ? unmixedSlice(averaged, chosen, elevation) : averaged;
  const level = `an elevation of ${numberText(elevation, 7)} m`;
  if (grid.values.every(Number.isNaN))
    throw new InputError(
      `the slice at ${level} is all air${job.options.cutOff === undefined ? '' : ', or short of the cut-off'}.`,
    );
  if (isRotated(model.mesh)) job.warnings.push(resamplingWarning(model.mesh));
  job.notes.push(`The slice is at ${level}, with nodes ${numberText(grid.spacing[0])} m apart.`);
  return { ...job.source, grid, quantity: { ...quantity, label: `${quantity.label} at ${level}` } };
}

function readingsGrid({ run, options, source, notes }: ExportJob): ExportGrid {
  const surfaceOf = ({ readings, placement }: FinishedSurvey) =>
    rowsOf(readings, splitHoles(readings, placement).surface);
  const spread = chosenSurveys(run, options)
    .map((survey) => ({ ...survey, readings: surfaceOf(survey) }))
    .filter(({ readings }) => readings.x.length > 0);
  if (spread.length === 0) throw new InputError('downhole readings cannot be gridded. Write them as a table.');
  // Surveys flown at different heights would stripe a grid.
  const surveys = compatibleSurveys(
    run,
    spread,
    (one) => [one.component, one.placement === 'airborne' && one.file],
    notes,
  );
  const readings = readingsOf(surveys);
  const [what, unit] = [componentText(surveys[0].component), COMPONENTS[surveys[0].component].unit];
  const width = Number((meanSpacing(readings) / 2).toPrecision(2)) || 1;
  const shape = gridOver([rangeOf(readings.x), rangeOf(readings.y)], width, [0, 0]);
  const [key, label, values] =
    options.what === 'data'
      ? (['observed', `${what}: observed`, readings.observed] as const)
      : (['residual', `${what}: observed minus predicted`, residualsOf(readings)] as const);
  const grid = stationGrid(readings, values, shape);
  if (grid.values.every(Number.isNaN))
    throw new InputError('the stations enclose no area to grid. Write them as a table.');
  notes.push(`The nodes are ${numberText(width)} m apart, interpolated linearly between the stations.`);
  return { ...source, grid, quantity: { key, label, unit } };
}

function tableOf(job: ExportJob): PointTable {
  const { run, source } = job;
  if (job.options.what !== 'bodies')
    return { ...source, ...readingsTable(chosenSurveys(run, job.options), run.surveys.length > 1) };
  const cutOff = cutOffFor(job);
  job.notes.push(NOT_A_RESOURCE);
  const { largest } = bodiesOf(run, cutOff);
  const bodies = largest(Infinity).map((body) => ({ ...body, note: notesText(body.note, body.merged) }));
  return { ...source, ...bodiesTable(bodies, run) };
}

function observationsOf({ run, options, notes }: ExportJob): Observations[] {
  const chosen = chosenSurveys(run, options);
  const isGradient = COMPONENTS[chosen[0].component].unit === 'E';
  // Gradient components are columns of one table, so they must share stations. Other surveys are concatenated.
  const kindOf = ({ component, field, file, readings }: FinishedSurvey) =>
    isGradient ? [COMPONENTS[component].unit, holdsComponent(component), file, readings.x.length] : [component, field];
  const surveys = compatibleSurveys(run, chosen, kindOf, notes);
  if (isGradient) notes.push('In the names of its components, x is north, y east and z down, as UBC-GIF has them.');
  if (surveys[0].field) notes.push('Its declination is from grid north.');
  const parts = isGradient ? surveys : [{ ...surveys[0], readings: readingsOf(surveys) }];
  return parts.map(({ component, field, readings }) => ({
    ...{ component, field, stations: readings, deviations: readings.sd },
    values: options.what === 'data' ? readings.observed : residualsOf(readings),
  }));
}

export const contentOf = (job: ExportJob): ExportContent => ({
  options: job.options,
  blocks: ({ storesRotation }) => blocksOf(job, storesRotation),
  surfaces: () => surfacesOf(job),
  grid: () => (job.options.what === 'model' ? sliceOf(job) : readingsGrid(job)),
  table: () => tableOf(job),
  lonLat: ({ points }, format) => lonLatOf(job.run, points, format, job.warnings),
  observations: () => observationsOf(job),
});
