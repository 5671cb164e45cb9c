import { describeShape } from '#engine/geometry/mesh';
import { SETTING_FIELDS } from '#engine/run/settings';
import { isSimulated } from '#main/contract/records';
import { contrastText, directionText, massText, placeIn, roughText, volumeText } from '#main/figures/body-text';
import { listText, numberText, sentences } from '#main/figures/number-text';
import { appraise } from '#main/workflows/export/bodies';
import { cautionsAbout, surveysSensitiveTo, type FinishedRun } from '#main/workflows/export/finished-run';
import { caution, figure, numberColumn, paragraph, textColumn, type Block } from '../blocks';
import { drawnModel, tracesOf, type ReportContext } from '../context';
import { cutOffPhrase, givesDepths, methodOf, rmsText, valueText } from '../wording';
import { linesThroughMainBody, sectionFigure } from './cross-sections';
import { greyingText, mainElevation, outlinesText, pairedMaps, slicePanel } from './slices';

function choicesOf({ inputs, result: { settings } }: FinishedRun): Record<string, string> {
  const fields = SETTING_FIELDS.filter(({ key }) => key !== 'method' && key !== 'threads');
  return {
    Inputs: listText(inputs.map(({ name }) => name)),
    ...Object.fromEntries(
      fields.map((field) => [
        field.label,
        (settings[field.key] ?? null) === null ? '–' : valueText(field, settings[field.key]),
      ]),
    ),
  };
}

function resultsOf(run: FinishedRun): Record<string, string> {
  const { bodies, count, balance } = appraise(run);
  const [main] = bodies;
  return {
    Cells: describeShape(run.model.mesh),
    'χ² ÷ target': numberText(run.summary.chiSquared / run.summary.target, 2),
    'RMS residual': rmsText(surveysSensitiveTo(run, run.property)),
    ...(balance && { 'Excess mass of the model': massText(balance.dense + balance.light) }),
    'Number of bodies': numberText(count, 12),
    ...(main && {
      'Main body: easting': `${placeIn(run.model.mesh, main.centre)[0]} m`,
      'Main body: northing': `${placeIn(run.model.mesh, main.centre)[1]} m`,
      'Main body: depth': givesDepths(run)
        ? `${roughText(main.depthToTop)} to ${roughText(main.depthToBase)} m`
        : 'Not given by this method',
      'Main body: volume': volumeText(main.volume),
      'Main body: mean contrast': contrastText(main.meanContrast, run.legend.unit),
      ...(balance && { 'Main body: excess mass': massText(main.excessMass) }),
      ...(main.direction && { 'Main body: magnetization, I/D': directionText(main.direction) }),
    }),
  };
}

function introductionOf(runs: readonly FinishedRun[]): string {
  const real = runs.filter(({ inputs }) => !isSimulated(inputs));
  const alike = real.length > 0 ? real : runs;
  const which = alike.length < runs.length ? listText(alike.map(({ name }) => name)) : 'all the runs';
  return sentences(
    alike.length > 1 &&
      `Features common to ${which} are more likely to be required by the data. Features that differ depend on the inputs and settings, and are poorly constrained.`,
    alike.length < runs.length &&
      'A run of simulated data is shown for illustration only: agreement with it is no evidence about the ground.',
  );
}

export function comparisonSection(context: ReportContext): Block[] {
  const { compared, colouring } = context;
  if (compared.length === 0) return [];
  const runs = [context.run, ...compared];
  const choices = runs.map(choicesOf);
  const differing = Object.keys(choices[0]).filter((label) => new Set(choices.map((one) => one[label])).size > 1);
  const described = runs.map((run, at): Record<string, string> => ({
    Method: methodOf(run).label,
    ...Object.fromEntries(differing.map((label) => [label, choices[at][label]])),
    ...resultsOf(run),
  }));
  const elevation = mainElevation(context);
  const [{ vertices, name: through }] = linesThroughMainBody(context);
  const drawn = runs.map((run) => ({
    name: run.name,
    model: { ...drawnModel(run, context.layout), outlines: [] },
    traces: tracesOf(run),
  }));
  const panels = drawn.map(({ model, name }) => slicePanel(model, elevation, name));
  const caption = `The runs at an elevation of ${placeIn(context.model.mesh, [0, 0, elevation])[2]} m, on a common colour scale.${outlinesText(context)}${greyingText(context)}`;
  return [
    paragraph(introductionOf(runs)),
    ...compared.flatMap(cautionsAbout).map(caution),
    {
      type: 'table',
      caption: `The settings that differ, and the results. In every run, bodies are rock ${cutOffPhrase(context.run)}.`,
      columns: [textColumn('', 1.5), ...runs.map(({ name }) => numberColumn(name))],
      rows: [...new Set(described.flatMap(Object.keys))].map((label) => [
        label,
        ...described.map((one) => one[label] ?? '–'),
      ]),
    },
    ...pairedMaps(context, panels).map((maps) => figure(maps, caption)),
    ...drawn.map(({ name, ...own }) =>
      sectionFigure(
        { ...own, vertices, ends: ['A', 'A′'], ...colouring },
        `${name} on section A–A′, which runs ${through} of ${context.run.name}.`,
      ),
    ),
  ];
}
