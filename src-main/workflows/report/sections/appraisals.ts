// The appraisals of a run, and its planned holes.
import { rangeOf } from '#engine/geometry/points';
import type { AppraisalFinding, Spread } from '#main/contract/appraisal-results';
import { findingsOf } from '#main/contract/appraisals';
import type { NamedBody } from '#main/contract/run-outputs';
import {
  accountOf,
  amountTitle,
  amountUnit,
  failsWithout,
  percentText,
  rangeIn,
  testMisfitText,
  withoutTitle,
} from '#main/figures/appraisal-text';
import { beyondText, contrastText, metresText, placeIn, roughText, signedText } from '#main/figures/body-text';
import { modelScale, sequentialScale } from '#main/figures/colour-scale';
import { rangeWithin, windowOn } from '#main/figures/mesh-window';
import { listText } from '#main/figures/number-text';
import { selectProperty } from '#main/workflows/export/finished-run';
import { logsOf } from '#main/workflows/export/planned-holes';
import { caution, facts, figure, numberColumn, paragraph, subheading, textColumn, type Block } from '../blocks';
import { mainBodyOf, type ReportContext } from '../context';
import { drawPlannedLogs } from '../figures/charts';
import { drawMaps } from '../figures/maps';
import { isInBody } from '../figures/model-cut';
import { capitalized, givesDepths } from '../wording';
import { linesThroughMainBody, sectionFigure } from './cross-sections';
import { mainElevation, slicePanel } from './slices';

const ORDER: readonly AppraisalFinding['kind'][] = ['investigation', 'ensemble', 'posterior', 'body-test', 'recovery'];
/** The appraisals' maps that are drawn, each in section. The ensemble's frequency is also drawn in plan. */
const DRAWN = ['support', 'frequency', 'deviation', 'probability', 'without', 'planted', 'recovered'];
const MAX_LOGS = 8;
export const PLANNED_HOLES = 'Planned holes';

const depthRange = ([low, , high]: Spread) => [...new Set([low, high].map((depth) => roughText(depth)))].join('–');

function spreadTable({ run, mainBodies }: ReportContext): Block[] {
  const { property } = run;
  const depths = givesDepths(run) ? (['top', 'centre', 'base'] as const) : [];
  const bodies = mainBodies.filter(({ spread }) => spread);
  if (bodies.length === 0) return [];
  const unit = amountUnit(property, bodies[0].excessMass);
  return [
    {
      type: 'table',
      caption: `Range of each main body over the alternative models, from minimum to maximum.${depths.length > 0 ? ' Depths are below surface.' : ''} The last column includes each body’s halo of lower contrast.`,
      columns: [
        textColumn('Body', 1.3),
        numberColumn('Present in'),
        ...depths.map((depth) => numberColumn(`${capitalized(depth)}\nm`)),
        numberColumn(`${amountTitle(property)}\n${unit.name}`, 1.5),
      ],
      rows: bodies.map(({ name, spread }) => {
        const { presence, ranges } = spread!;
        const cells = ranges && [...depths.map((depth) => depthRange(ranges[depth])), rangeIn(ranges.mass, unit)];
        return [name, percentText(presence), ...(cells ?? Array<string>(depths.length + 1).fill('–'))];
      }),
    },
  ];
}

/** An appraisal keeps the cut-offs that it was made at. This says so if the report's now differ. */
function cutOffRemark(
  { run, mainBodies: [main] }: ReportContext,
  finding: AppraisalFinding,
  tested?: NamedBody,
): Block[] {
  const then = finding.kind === 'ensemble' ? finding.cutOffs : 'cutOff' in finding ? [finding.cutOff] : [];
  const body = finding.kind === 'body-test' ? tested : main;
  const [was, now] = [then, body ? [body.cutOff] : []].map((all) =>
    all.map((one) => contrastText(one, run.legend.unit)),
  );
  if (was.length === 0 || was.includes(now[0])) return [];
  const made = `This appraisal used a cut-off of ${listText(was)}`;
  if (!body) return [paragraph(`${made}, for rock that does not form a single body at this report’s cut-off.`)];
  const what =
    finding.kind === 'ensemble'
      ? 'The figures use the appraisal’s cut-off, and the table uses this report’s'
      : 'The values given here apply to the appraisal’s cut-off';
  return [paragraph(`${made}, whereas this report outlines ${body.name} at ${now[0]}. ${what}.`)];
}

interface FigureOptions {
  /** If it is another model of the run's own property: what to call it. */
  readonly modelTitle?: string;
  readonly remark?: string;
  readonly hasSlice?: boolean;
}

/**
 * A section, and perhaps a slice, of any of the run's cell properties, through a body and with its outline. Another
 * model of the property itself has the run's colours, so that the two compare.
 */
function propertyFigures(context: ReportContext, name: string, options: FigureOptions): Block[] {
  const { modelTitle, remark = '', hasSlice } = options;
  const { run, closeUp: box, mainBodies, traces } = context;
  const { model: plain, legend } = selectProperty(run, name);
  const [low, high] = rangeWithin(windowOn(plain.mesh, false), plain.values);
  const isSigned = modelTitle !== undefined || low < 0;
  const colouring = {
    scale: isSigned
      ? modelScale(rangeOf([low, high, ...(modelTitle ? context.colouring.scale.range : [])]))
      : sequentialScale([0, high || 1]),
    barTitle: modelTitle ? context.colouring.barTitle : legend.unit ? `${legend.title} (${legend.unit})` : legend.title,
  };
  const colour = isSigned ? [45, 45, 45] : [255, 255, 255];
  const title = modelTitle ?? legend.title;
  const model = {
    ...plain,
    named: context.model.named,
    outlines: [{ values: context.model.bodies, isInside: isInBody, colour }],
  };
  const elevation = mainElevation(context);
  const [{ vertices, name: through }] = linesThroughMainBody(context);
  const more = remark + (mainBodies.length > 0 ? ' The bodies of the reported model are outlined.' : '');
  const section = sectionFigure(
    { model, vertices, ends: ['', ''], ...colouring, traces },
    `${title}, on a section ${through}.${more}`,
  );
  if (!hasSlice) return [section];
  const map = drawMaps({ box, panels: [slicePanel(model, elevation, '')], ...colouring, maxHeight: 215 });
  return [figure(map, `${title}, at an elevation of ${placeIn(plain.mesh, [0, 0, elevation])[2]} m.${more}`), section];
}

function figureOptionsOf({ run }: ReportContext, finding: AppraisalFinding, key: string): FigureOptions {
  if (finding.kind === 'ensemble')
    return {
      hasSlice: true,
      remark: ` It counts only rock ${finding.cutOffs.map((one) => beyondText(one, run.legend.unit)).join(' or ')}.`,
    };
  if (finding.kind !== 'body-test' || key !== 'without') return {};
  const remark = ` It has ${testMisfitText(finding)}${failsWithout(finding) ? ', so it is not an acceptable model' : ''}.`;
  return { modelTitle: withoutTitle(finding), remark };
}

function findingBlocks(context: ReportContext, finding: AppraisalFinding, hasTable: boolean): Block[] {
  const account = accountOf(finding, givesDepths(context.run));
  const tested = context.appraisal.bodies.find(
    ({ test }) => finding.kind === 'body-test' && String(test?.body.anchor) === String(finding.body.anchor),
  );
  const through = tested ? { ...context, mainBodies: [mainBodyOf(context.run, tested)] } : context;
  const maps = Object.entries(finding.maps).filter(([key]) => DRAWN.includes(key));
  // A test block need not lie under the section, which follows the main body.
  const drawn = finding.kind === 'recovery' && finding.block ? [] : maps;
  return [
    subheading(tested ? `Is ${tested.name} required?` : finding.kind === 'recovery' ? 'Recovery test' : account.title),
    paragraph(finding.kind === 'recovery' ? `${account.title}. ${account.summary}` : account.summary),
    ...cutOffRemark(context, finding, tested),
    ...(Object.values(account.facts).some(Boolean) ? [facts(account.facts)] : []),
    ...(hasTable ? spreadTable(context) : []),
    ...(account.limits
      ? [(finding.kind === 'ensemble' || finding.kind === 'posterior' ? caution : paragraph)(account.limits)]
      : []),
    ...drawn.flatMap(([key, name]) => propertyFigures(through, name, figureOptionsOf(context, finding, key))),
  ];
}

function holeBlocks(context: ReportContext): Block[] {
  const { run } = context;
  const logs = logsOf(run);
  if (logs.length === 0) return [];
  const { title, unit } = run.legend;
  const isAlone = logs[0].log.models === 1;
  const met = givesDepths(run) ? ['From\nm'] : [];
  return [
    ...(isAppraised(context) ? [subheading(PLANNED_HOLES)] : []),
    {
      type: 'table',
      caption: `Planned holes. Azimuths are from grid north, and dips are negative downward. “Hits” counts the models in which the hole intersects rock beyond its target’s cut-off${met.length > 0 ? ', and “From” is the downhole depth at which it first does' : ''}.${isAlone ? ' A single model gives no measure of the risk of a miss.' : ''}`,
      columns: [
        textColumn('Hole', 0.8),
        ...[
          'Easting\nm',
          'Northing\nm',
          'Elevation\nm',
          'Azimuth\n°',
          'Dip\n°',
          'Length\nm',
          `Cut-off\n${unit}`,
          'Hits\nmodels',
          ...met,
        ].map((heading) => numberColumn(heading)),
      ],
      rows: logs.map(({ hole: { name, collar, azimuth, dip, length }, cutOff, log: { hits, models, entry } }) => [
        ...[name, ...collar.map(metresText), signedText(azimuth), signedText(dip), metresText(length)],
        ...[signedText(cutOff), `${hits}\u00a0of\u00a0${models}`, ...met.map(() => (entry ? depthRange(entry) : '–'))],
      ]),
    },
    figure(
      drawPlannedLogs(logs.slice(0, MAX_LOGS), `Contrast (${unit})`),
      `${title} predicted down ${logs.length > MAX_LOGS ? `the first ${MAX_LOGS} holes` : 'each planned hole'}.`,
    ),
  ];
}

const orderedFindings = ({ run }: ReportContext) =>
  ORDER.flatMap((kind) => findingsOf(run.result.trust, kind, run.property));

export const isAppraised = (context: ReportContext) => orderedFindings(context).length > 0;

export function appraisalsSection(context: ReportContext): Block[] {
  const findings = orderedFindings(context);
  const spread = findings.find((finding) => 'models' in finding && finding.models.length > 0);
  return [
    ...findings.flatMap((finding) => findingBlocks(context, finding, finding === spread)),
    ...holeBlocks(context),
  ];
}
