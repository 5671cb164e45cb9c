// The project's quick depths and fitted bodies.
import { BODY_SHAPES } from '#engine/geometry/simple-body';
import { holeText } from '#engine/parametric/hole';
import { DEPTH_METHODS, type DepthsRecord, type FittedBody, type Solutions } from '#main/contract/depths';
import { metresText, roughText } from '#main/figures/body-text';
import { clustersIn, estimateText, measuresOf, solutionsText } from '#main/figures/depth-text';
import { sentences } from '#main/figures/number-text';
import { caution, numberColumn, paragraph, subheading, textColumn, type Block } from '../blocks';

export type ReportedFinding = { readonly name: string } & (
  { readonly fitted: FittedBody } | { readonly record: DepthsRecord; readonly solutions: Solutions }
);

const MAX_CLUSTERS = 30;

function depthBlocks(
  name: string,
  { method, survey, component, notes, warnings }: DepthsRecord,
  solutions: Solutions,
): Block[] {
  const clusters = clustersIn(solutions, component);
  const table: Block = {
    type: 'table',
    caption: sentences(
      `The sources of ${name}, strongest first. Depths are medians, below the ground.`,
      clusters.length > MAX_CLUSTERS && `These are the first ${MAX_CLUSTERS} of ${clusters.length}.`,
    ),
    columns: [
      ...['Source', 'East\nm', 'North\nm', 'Depth\nm', 'Error\nm', 'Solutions'].map((title) => numberColumn(title)),
      textColumn('Taken as', 2),
    ],
    rows: clusters
      .slice(0, MAX_CLUSTERS)
      .map(({ number, at, depth, error, count, model }) => [
        ...[number, at[0], at[1], depth].map(metresText),
        ...[roughText(error), metresText(count), model],
      ]),
  };
  return [
    paragraph(sentences(`${DEPTH_METHODS[method].title} from ${survey}.`, solutionsText(solutions), ...notes)),
    ...warnings.map(caution),
    ...(clusters.length > 0 ? [table] : []),
  ];
}

function bodyBlocks(name: string, fitted: FittedBody): Block[] {
  const { body, survey, hole, notes, warnings } = fitted;
  const rows = measuresOf(fitted).map(({ key, label, unit, ...estimate }) => {
    const { value, range } =
      key === 'east' || key === 'north'
        ? { value: metresText(estimate.value), range: [estimate.low, estimate.high].map(metresText).join(' to ') }
        : estimateText(estimate);
    return [label, value, range, unit];
  });
  return [
    paragraph(sentences(`One ${BODY_SHAPES[body.shape].label.toLowerCase()}, fitted to ${survey}.`, ...notes)),
    ...warnings.map(caution),
    {
      type: 'table',
      caption: `The measures of ${name}.`,
      columns: [textColumn('Measure', 2), numberColumn('Best'), numberColumn('95% range', 2.5), textColumn('Unit', 1)],
      rows,
    },
    ...(hole ? [paragraph(holeText(hole))] : []),
  ];
}

export const depthsSection = ({ findings = [] }: { readonly findings?: readonly ReportedFinding[] }): Block[] =>
  findings.flatMap((one) => [
    subheading(one.name),
    ...('fitted' in one ? bodyBlocks(one.name, one.fitted) : depthBlocks(one.name, one.record, one.solutions)),
  ]);
