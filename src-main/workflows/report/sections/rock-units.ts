// The geological model of a run with rock units.
import { PROBABILITY_MEANING, UNIT_NUMBERS, UNIT_PROBABILITY, type ModelledUnit } from '#main/contract/rock-units';
import { placeIn } from '#main/figures/body-text';
import { sequentialScale } from '#main/figures/colour-scale';
import { windowOn } from '#main/figures/mesh-window';
import { sentences } from '#main/figures/number-text';
import { unitColours, unitNumberScale } from '#main/figures/unit-colours';
import { SPREAD_SDS, unitPlotOf } from '#main/figures/unit-plot';
import { AMOUNTS_MEANING, unitColumns } from '#main/figures/unit-text';
import { eachInverted, selectProperty } from '#main/workflows/export/finished-run';
import { figure, numberColumn, paragraph, textColumn, type Block } from '../blocks';
import { lowestElevation, type ReportContext } from '../context';
import { drawMaps } from '../figures/maps';
import { drawUnitPlot } from '../figures/unit-chart';
import { modelPlaceText } from '../wording';
import { linesThroughMainBody, sectionFigure } from './cross-sections';
import { greyingText, holesText, mainElevation, slicePanel } from './slices';

function unitTable(units: readonly ModelledUnit[]): Block {
  const columns = unitColumns(units);
  return {
    type: 'table',
    caption: `The rock units, with their standard deviations. ${AMOUNTS_MEANING}`,
    columns: [
      textColumn('No.', 0.35),
      textColumn('Unit', 1.7),
      ...columns.map(({ title, unit }) => numberColumn(`${title}\n${unit}`, unit === 'SI' ? 1.4 : 1.1)),
    ],
    rows: units.map(({ number, name }, row) => [String(number), name, ...columns.map(({ cells }) => cells[row])]),
  };
}

function modelFigures(context: ReportContext, units: readonly ModelledUnit[]): Block[] {
  const { run, traces, closeUp: box } = context;
  const colours = unitColours(units);
  const key = units.flatMap(({ name, volume }, row) => (volume > 0 ? { name, colour: colours[row] } : []));
  const colouring = { scale: unitNumberScale(units), barTitle: '', key };
  const model = { ...selectProperty(run, UNIT_NUMBERS).model, clarity: context.model.clarity };
  const elevation = mainElevation(context);
  const [{ name, vertices }] = linesThroughMainBody(context);
  const [from, to] = vertices.map((end) => modelPlaceText(run, end));
  const section = { vertices, ends: ['A', 'A′'] as const, traces, floor: lowestElevation(context) };
  const probability = { scale: sequentialScale([0, 1]), barTitle: 'Probability' };
  return [
    figure(
      drawMaps({ box, panels: [{ ...slicePanel(model, elevation, ''), traces }], ...colouring, maxHeight: 280 }),
      `The geological model in plan, at an elevation of ${placeIn(model.mesh, [0, 0, elevation])[2]} m.${greyingText(context)}${holesText(context, 'in plan')}`,
    ),
    sectionFigure(
      { ...section, model, ...colouring },
      `The geological model on section A–A′, ${name}, from ${from} to ${to}.`,
    ),
    sectionFigure(
      { ...section, model: selectProperty(run, UNIT_PROBABILITY).model, ...probability },
      'The probability of each cell’s unit, on the same section.',
    ),
  ];
}

function plotFigure({ run, rockSamples = [] }: ReportContext, units: readonly ModelledUnit[]): Block {
  const plot = unitPlotOf(units, rockSamples, {
    ...Object.fromEntries(eachInverted(run).map(({ property, model }) => [property, model.values])),
    window: windowOn(run.model.mesh, false),
    numbers: selectProperty(run, UNIT_NUMBERS).model.values,
    background: run.background,
  });
  const hasSamples = plot.samples.length > 0;
  const caption = plot.histogram
    ? sentences(
        `The model’s cells by ${plot.axes[0]}, in the colours of their units. Bands span ${SPREAD_SDS} standard deviations each side of a unit’s mean.`,
        hasSamples && 'Ticks along the top are samples from the holes, in the colours of their logged rocks.',
      )
    : sentences(
        `The model’s cells (dots), in the colours of their units. Ellipses reach ${SPREAD_SDS} standard deviations from a unit’s mean.`,
        hasSamples && 'Rings are samples from the holes, in the colours of their logged rocks.',
      );
  return figure(drawUnitPlot(plot, units), `${caption} Cells that lie between units are mixed or poorly resolved.`);
}

export function unitsSection(first: ReportContext, contexts: readonly ReportContext[]): Block[] {
  const { units } = first.run.result;
  if (!units) return [];
  const context = contexts.find(({ mainBodies }) => mainBodies.length > 0) ?? first;
  return [
    paragraph(
      `The inversion drew each cell toward one of ${units.length} rock units, while fitting the data. The geological model gives each cell its most probable unit, or the logged one where a hole passes through it. ${PROBABILITY_MEANING}`,
    ),
    unitTable(units),
    ...modelFigures(context, units),
    plotFigure(context, units),
  ];
}
