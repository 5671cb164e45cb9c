import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { haloLines } from '#main/figures/display-list';
import { gridValueAt } from '#main/figures/map-grid';
import { numberText } from '#main/figures/number-text';
import type { FinishedSurvey } from '#main/workflows/export/finished-run';
import { figure, paragraph, subheading, type Block } from '../blocks';
import { CORRIDOR, drawSection } from '../figures/section';
import { floorOf, type Study } from '../study';
import { modelPlaceText, unitOf } from '../wording';
import { dataMap, gridOf, leadingSurvey, measureText, partsOf, withoutRegional } from './data-maps';
import { linesOfReport } from './section-lines';
import { dressingText, holesText } from './slices';

function profileOf(survey: FinishedSurvey) {
  const { surface } = partsOf(survey);
  const [observed, predicted] = [surface.observed, surface.predicted].map((values) => gridOf(surface, values));
  if (!observed || !predicted) return undefined;
  const at = (place: PlanPoint) => [gridValueAt(observed, ...place), gridValueAt(predicted, ...place)] as const;
  return { unit: unitOf(survey), at };
}

export const exaggerationText = (factor: number) =>
  factor === 1 ? 'No vertical exaggeration.' : `Vertical exaggeration ×${numberText(factor, 2)}.`;

/** A joint run's properties are cut along the same lines, so that they can be compared. */
export function sectionsSection(first: Study, studies: readonly Study[]): Block[] {
  const study = studies.find(({ mainBodies }) => mainBodies.length > 0) ?? first;
  const { run } = study;
  const saved = study.lines
    .filter(({ vertices }) => new Set(vertices.map(String)).size > 1)
    .map(({ name, vertices }) => ({ name: `“${name}”`, vertices }));
  const bodies = studies.flatMap(({ mainBodies }) => mainBodies);
  const lines = [...linesOfReport(study, bodies), ...saved].map((chosen, index) => {
    const letter = String.fromCharCode(65 + (index % 26)).repeat(1 + Math.floor(index / 26));
    return { ...chosen, ends: [letter, `${letter}′`] as const };
  });
  const mapped = withoutRegional(run, leadingSurvey(run));
  const map = dataMap(mapped, 320, {
    marks: ({ toPixel }) => haloLines(lines.map(({ vertices }) => vertices.map((vertex) => toPixel(...vertex)))),
    names: ({ toPixel }) =>
      lines.flatMap(({ vertices, ends }) =>
        [vertices[0], vertices.at(-1)!].map((vertex, end) => ({ name: ends[end], at: toPixel(...vertex) })),
      ),
    traces: study.traces,
  });
  const holes = holesText(study, `where they lie within ${100 * CORRIDOR}% of the section’s length from its plane`);
  const floor = Math.min(...studies.map(floorOf));
  const cutsOf = (one: Study): Block[] => {
    const survey = withoutRegional(one.run, leadingSurvey(one.run));
    const data = profileOf(survey);
    const profile = data
      ? ` The profile above each shows the observed and predicted ${measureText(run, survey)}, sampled from the grids.`
      : '';
    return [
      ...(studies.length > 1 ? [subheading(one.run.legend.title)] : []),
      paragraph(`The figures below are vertical sections through the model.${profile}${dressingText(one)}${holes}`),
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
    ...studies.flatMap(cutsOf),
  ];
}
