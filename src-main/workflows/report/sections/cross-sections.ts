import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { haloLines } from '#main/figures/display-list';
import { gridValueAt } from '#main/figures/map-grid';
import { numberText } from '#main/figures/number-text';
import type { FinishedSurvey } from '#main/workflows/export/finished-run';
import { figure, paragraph, subheading, type Block } from '../blocks';
import { lowestElevation, type ReportContext } from '../context';
import { CORRIDOR, drawSection } from '../figures/section';
import { modelPlaceText, unitOf } from '../wording';
import { dataMap, gridOf, primarySurvey, measureText, splitByPlacement, withoutRegional } from './data-maps';
import { linesOfReport } from './section-lines';
import { overlayText, holesText } from './slices';

function profileOf(survey: FinishedSurvey) {
  const { surface } = splitByPlacement(survey);
  const [observed, predicted] = [surface.observed, surface.predicted].map((values) => gridOf(surface, values));
  if (!observed || !predicted) return undefined;
  const at = (place: PlanPoint) => [gridValueAt(observed, ...place), gridValueAt(predicted, ...place)] as const;
  return { unit: unitOf(survey), at };
}

export const exaggerationText = (factor: number) =>
  factor === 1 ? 'No vertical exaggeration.' : `Vertical exaggeration ×${numberText(factor, 2)}.`;

/** A joint run's properties are cut along the same lines, so that they can be compared. */
export function sectionsSection(first: ReportContext, contexts: readonly ReportContext[]): Block[] {
  const context = contexts.find(({ mainBodies }) => mainBodies.length > 0) ?? first;
  const { run } = context;
  const saved = context.lines
    .filter(({ vertices }) => new Set(vertices.map(String)).size > 1)
    .map(({ name, vertices }) => ({ name: `“${name}”`, vertices }));
  const bodies = contexts.flatMap(({ mainBodies }) => mainBodies);
  const lines = [...linesOfReport(context, bodies), ...saved].map((chosen, index) => {
    const letter = String.fromCharCode(65 + (index % 26)).repeat(1 + Math.floor(index / 26));
    return { ...chosen, ends: [letter, `${letter}′`] as const };
  });
  const mapped = withoutRegional(run, primarySurvey(run));
  const map = dataMap(mapped, 320, {
    marks: ({ toPixel }) => haloLines(lines.map(({ vertices }) => vertices.map((vertex) => toPixel(...vertex)))),
    names: ({ toPixel }) =>
      lines.flatMap(({ vertices, ends }) =>
        [vertices[0], vertices.at(-1)!].map((vertex, end) => ({ name: ends[end], at: toPixel(...vertex) })),
      ),
    traces: context.traces,
  });
  const holes = holesText(context, `where they lie within ${100 * CORRIDOR}% of the section’s length from its plane`);
  const floor = Math.min(...contexts.map(lowestElevation));
  const cutsOf = (one: ReportContext): Block[] => {
    const survey = withoutRegional(one.run, primarySurvey(one.run));
    const data = profileOf(survey);
    const profile = data
      ? ` The profile above each shows the observed and predicted ${measureText(run, survey)}, sampled from the grids.`
      : '';
    return [
      ...(contexts.length > 1 ? [subheading(one.run.legend.title)] : []),
      paragraph(`The figures below are vertical sections through the model.${profile}${overlayText(one)}${holes}`),
      ...lines.map(({ name, vertices, ends }) => {
        const { model, colouring, traces } = one;
        const { image, exaggeration } = drawSection({ model, vertices, ends, ...colouring, data, traces, floor });
        return figure(
          image,
          `Section ${ends.join('–')}, ${name}, from ${modelPlaceText(run, vertices[0])} to ${modelPlaceText(run, vertices.at(-1)!)}. ${exaggerationText(exaggeration)}`,
        );
      }),
    ];
  };
  return [
    figure(map, `Location of the sections, over the observed ${measureText(run, mapped)}.`),
    ...contexts.flatMap(cutsOf),
  ];
}
