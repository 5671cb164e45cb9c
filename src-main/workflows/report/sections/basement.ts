// The report of a run for depth to basement. It shares its account of the survey and of the fit with a 3-D run's.
import { counted } from '#engine/base/wording';
import { nodeAt } from '#engine/geometry/grid';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf, type Range } from '#engine/geometry/points';
import { BASEMENT_GRIDS, CONTROL_LABELS, type BasementGridName, type BasementSurface } from '#main/contract/basement';
import { PROPERTIES } from '#main/contract/quantities';
import type { SectionKey } from '#main/contract/report-layout';
import { bottomAxis, leftAxis, legend, plotIn, type Plot } from '#main/figures/axes';
import {
  BASEMENT_INK,
  basementGrid,
  basementScale,
  corridorOf,
  deepestPoint,
  heightsOf,
  sectionMarks,
  wellMarks,
} from '#main/figures/basement-marks';
import {
  basementFacts,
  listedWells,
  RANGE_NOTE,
  regionalText,
  WELL_TITLES,
  wellFinding,
  wellRow,
} from '#main/figures/basement-text';
import { contrastText, metresText } from '#main/figures/body-text';
import { fieldScale } from '#main/figures/colour-scale';
import { box, clip, haloLines, text } from '#main/figures/display-list';
import { numberText, sentences } from '#main/figures/number-text';
import { lineThrough } from '#main/figures/section-line';
import { findingsOn } from '#main/workflows/export/verdict';
import { caution, facts, figure, list, numberColumn, paragraph, TEXT_WIDTH, textColumn, type Block } from '../blocks';
import type { ReportInputs } from '../context';
import { contourMarks, drawMaps, gridImage } from '../figures/maps';
import { drawing } from '../figures/svg';
import { placeText, unitOf, verdictText } from '../wording';
import { boxOfStations, dataMarks } from './data-maps';
import { warningBlocks } from './limits';

type Context = ReportInputs & { readonly surface: BasementSurface };

const MAX_TABLED_WELLS = 60;
const [LEFT, SECTION_HEIGHT] = [62, 170];

const boxOf = ({ findings: { shape } }: BasementSurface): Range[] =>
  [0, 1].map((axis) => [shape.origin[axis], nodeAt(shape, shape.columns - 1, shape.rows - 1)[axis]]);

/** Two through the deepest point, and then the user's own. Each has a letter. */
function sectionLines({ surface, lines }: Context) {
  const [[east, north], [x, y]] = [boxOf(surface), deepestPoint(surface)];
  return [
    { name: 'West to east through the deepest point', vertices: east.map((end): PlanPoint => [end, y]) },
    { name: 'South to north through the deepest point', vertices: north.map((end): PlanPoint => [x, end]) },
    ...lines,
  ]
    .map((one, i) => ({ ...one, path: lineThrough(one.vertices), letter: String.fromCharCode(65 + (i % 26)) }))
    .filter(({ path }) => path.length > 0);
}

function gridMap(context: Context, name: BasementGridName, withLines = false) {
  const { surface } = context;
  const grid = basementGrid(surface, name);
  const scale = basementScale(name, rangeOf(grid.values));
  const lines = withLines ? sectionLines(context) : [];
  const marks = (plot: Plot) => [
    gridImage(plot, grid, scale, false),
    contourMarks(plot, grid, scale, true),
    haloLines(
      lines.map(({ vertices }) => vertices.map((point) => plot.toPixel(...point))),
      { dashes: [5, 3], lineWidth: 0.8 },
    ),
    wellMarks(surface.findings.wells, (point) => plot.toPixel(...point)),
  ];
  const names = ({ toPixel }: Plot) =>
    lines.flatMap(({ vertices, letter }) => [
      { name: letter, at: toPixel(...vertices[0]) },
      { name: `${letter}′`, at: toPixel(...vertices.at(-1)!) },
    ]);
  return drawMaps({
    box: boxOf(surface),
    panels: [{ marks, names }],
    scale,
    barTitle: `${BASEMENT_GRIDS[name]} (m)`,
    maxHeight: 340,
  });
}

const wellKey = ({ findings: { wells } }: BasementSurface) =>
  wells.length > 0 && 'Solid dots are wells that reached the basement, and open ones stopped short.';

export const depthFigure = (context: Context, withLines = false) =>
  figure(
    gridMap(context, 'depth', withLines),
    sentences(
      'Depth to basement below the top of the fill.',
      wellKey(context.surface),
      withLines && 'The dashed lines are the sections.',
    ),
  );

function summary({ run, surface }: Context): Block[] {
  return [
    paragraph(
      sentences(
        `The data were inverted for the top of the basement, which is deepest at ${placeText(deepestPoint(surface))}.`,
        verdictText(run),
        RANGE_NOTE,
      ),
    ),
    facts(basementFacts(surface)),
    ...findingsOn(run).flatMap(({ isGood, text }) => (isGood ? [] : caution(text))),
  ];
}

function control({ run, surface: { findings } }: Context): Block[] {
  const { unit } = PROPERTIES[findings.property];
  const used = run.inputs.flatMap(({ name, data: { control, holes } }) => {
    if (holes) return [[name, `Drill holes, with ${run.result.settings.basement!.basementRock} as the basement`]];
    const contrast = control?.contrast === undefined ? '' : `, of contrast ${contrastText(control.contrast, unit)}`;
    return control ? [[name, CONTROL_LABELS[control.role] + contrast]] : [];
  });
  const inputs: Block = {
    type: 'table',
    caption: 'What constrained the surface.',
    columns: [textColumn('Input', 1), textColumn('Use', 1)],
    rows: used,
  };
  const steps: Block = {
    type: 'table',
    caption: 'The fill’s contrast with the basement. Each holds from its depth down to the next.',
    columns: [numberColumn('Depth\nm'), numberColumn(`Contrast\n${unit}`)],
    rows: findings.contrastSteps
      .filter((_, row, all) => row % Math.ceil(all.length / 16) === 0)
      .map(([depth, contrast]) => [metresText(depth), numberText(contrast, 3)]),
  };
  return [
    used.length > 0 ? inputs : paragraph('No wells, outcrop or known layers constrained the surface.'),
    ...(findings.contrastSteps.length > 1 ? [steps] : []),
  ];
}

function method({ run, surface: { findings } }: Context): Block[] {
  const fill =
    findings.property === 'density'
      ? 'a fill of known or solved density contrast over a uniform basement'
      : 'a non-magnetic cover over a basement of uniform susceptibility';
  return [
    paragraph(
      `The ground is modelled as ${fill}. The inversion estimates the depth of the surface between them at each node of a grid, such that its response, with a regional field, fits the data. Wells that reached the basement fix the surface, wells that stopped short bound it, and outcrop sets its depth to zero. The floor was taken as ${findings.floor}.`,
    ),
    paragraph(
      `The range at each node takes in the noise, the contrast and the regional field. As a check on the forward calculation, the response was recomputed from exact prisms at a sample of stations. The largest difference was ${numberText(100 * findings.forwardError, 1)}% of the largest reading.`,
    ),
    ...list(run.summary.notes.filter((note) => !run.surveys.some(({ name }) => note.startsWith(`${name}: `)))),
  ];
}

function maps(context: Context): Block[] {
  const { run, surface } = context;
  const [[survey], [regional]] = [run.surveys, surface.regional];
  const [low, high] = rangeOf(regional);
  const scale = fieldScale(regional);
  const panels = [{ marks: dataMarks(survey.readings, regional, scale, 'numbered') }];
  const barTitle = `Regional field (${unitOf(survey)})`;
  return [
    depthFigure(context, true),
    figure(
      gridMap(context, 'range'),
      'Width of the range from the 10th to the 90th percentile of the basement’s elevation.',
    ),
    high - low > 1e-9
      ? figure(
          drawMaps({ box: boxOfStations(survey.readings), panels, scale, barTitle, maxHeight: 270 }),
          `The regional field that was solved for with the surface. ${regionalText(surface.findings)}.`,
        )
      : paragraph(`The regional field is ${numberText(low, 3)}\u00a0${unitOf(survey)} throughout.`),
  ];
}

function sections(context: Context): Block[] {
  const { surface } = context;
  const rect = { x: LEFT, y: 18, width: TEXT_WIDTH - LEFT - 12, height: SECTION_HEIGHT };
  const [bottom, top] = heightsOf(surface);
  const heights: Range = [bottom, top + 0.05 * (top - bottom)];
  const key = {
    Basement: { lineWidth: 1.6 },
    '80% range': { stroke: BASEMENT_INK.range, lineWidth: 7, opacity: 0.4 },
    Fill: { stroke: BASEMENT_INK.fill, lineWidth: 7, opacity: 0.55 },
    ...(surface.layers.length > 0 && { 'Known layers': { stroke: BASEMENT_INK.layer, lineWidth: 7, opacity: 0.5 } }),
  };
  return sectionLines(context).map(({ name, path, letter }) => {
    const plot = plotIn(rect, [0, path.length], heights);
    const corridor = corridorOf(surface, path);
    const exaggeration = (rect.height / (heights[1] - heights[0])) * (path.length / rect.width);
    return figure(
      drawing(rect.y + rect.height + 32, [
        clip(rect, sectionMarks(surface, path, corridor, plot.toPixel)),
        [box(rect), bottomAxis(plot, 'Distance along the section (m)'), leftAxis(plot, 'Elevation (m)')],
        [
          text([rect.x, 12], letter, { size: 12 }),
          text([rect.x + rect.width, 12], `${letter}′`, { align: 'end', size: 12 }),
        ],
        legend([rect.x + 110, 12], key),
      ]),
      sentences(
        `${letter}–${letter}′: ${name}.`,
        `The vertical exaggeration is ${numberText(exaggeration, 2)}.`,
        surface.findings.wells.length > 0 && `Wells within ${metresText(corridor)}\u00a0m of the line are shown.`,
      ),
    );
  });
}

function wells({ surface: { findings } }: Context): Block[] {
  if (findings.wells.length === 0) return [];
  const listed = listedWells(findings.wells, MAX_TABLED_WELLS);
  const which =
    listed.length < findings.wells.length &&
    `These are the ${listed.length} of ${counted(findings.wells.length, 'well')} with the greatest errors.`;
  return [
    paragraph(
      `The blind test leaves out each well in turn, and predicts its depth from the data and the other wells. ${wellFinding(findings).text}`,
    ),
    {
      type: 'table',
      caption: sentences('Depths to basement at the wells. A well marked > stopped short.', which),
      columns: WELL_TITLES.map((title, i) => (i === 0 ? textColumn(title, 2) : numberColumn(`${title}\nm`))),
      rows: listed.map(wellRow),
    },
  ];
}

function comparison({ run, compared }: Context): Block[] {
  const runs = [run, ...compared].filter(({ basement }) => basement);
  if (runs.length < 2) return [];
  const each = runs.map(({ basement }) => basementFacts(basement!));
  return [
    {
      type: 'table',
      caption: `The runs side by side. ${RANGE_NOTE}`,
      columns: [textColumn('', 1), ...runs.map(({ name }) => textColumn(name, 1.5))],
      rows: [...new Set(each.flatMap(Object.keys))].map((label) => [label, ...each.map((one) => one[label] ?? '')]),
    },
  ];
}

function limits({ run, surface: { findings } }: Context): Block[] {
  return [
    ...list([
      `Changes of ${findings.property} within the basement or the fill are the main error of this method. What the regional field does not take up is modelled as relief of the basement.`,
      'Depth trades off against contrast: a weaker contrast than the one used would put the basement deeper, and more than in proportion where it is deep.',
      'The surface is smoother than the true one, and more so with depth. Narrow troughs are deeper than shown, and faults steeper.',
      'The range holds only as far as these assumptions do. It is least reliable far from wells, and at the edges of the survey. The volume is that under the grid alone.',
    ]),
    ...warningBlocks(run),
  ];
}

/** Those that differ from a 3-D run's, under the keys by which the user orders and chooses them. */
export const BASEMENT_SECTIONS = {
  ...{ summary, mesh: control, method, slices: maps, sections, holes: wells, comparison, limits },
} satisfies Partial<Record<SectionKey, (context: Context) => Block[]>>;
