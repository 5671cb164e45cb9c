import type { NamedBody } from '#main/contract/delivery';
import type { Finding, Spread } from '#main/contract/trust';
import { beyondText, contrastText, metresText, roughText, signedText } from '#main/figures/body-text';
import { listText } from '#main/figures/number-text';
import {
  accountOf,
  amountTitle,
  amountUnit,
  failsWithout,
  percentText,
  rangeIn,
  testMisfitText,
  withoutTitle,
} from '#main/figures/trust-text';
import { logsOf } from '#main/workflows/export/planned-holes';
import { caution, facts, figure, numberColumn, paragraph, subheading, textColumn, type Block } from '../blocks';
import { drawPlannedLogs } from '../figures/charts';
import { mainBodyOf, type Study } from '../study';
import { capitalized, givesDepths } from '../wording';
import { propertyFigures, type Captioning } from './property-figures';

const ORDER: readonly Finding['kind'][] = ['investigation', 'ensemble', 'posterior', 'body-test', 'recovery'];
/** The maps that are drawn. Each but the share of models is drawn in section alone. */
const DRAWN = ['support', 'frequency', 'deviation', 'probability', 'without', 'planted', 'recovered'];
const MOST_LOGS = 8;
export const PLANNED_HOLES = 'Planned holes';

const depthRange = ([low, , high]: Spread) => [...new Set([low, high].map((depth) => roughText(depth)))].join('–');

function spreadTable({ run, mainBodies }: Study): Block[] {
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

/** An appraisal keeps the cut-offs that it was made at. If the bodies that it tells of now have others, this says so. */
function cutOffRemark({ run, mainBodies: [main] }: Study, finding: Finding, tested?: NamedBody): Block[] {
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

function captioningOf({ run }: Study, finding: Finding, key: string): Captioning {
  if (finding.kind === 'ensemble')
    return {
      remark: ` It counts only rock ${finding.cutOffs.map((one) => beyondText(one, run.legend.unit)).join(' or ')}.`,
    };
  if (finding.kind !== 'body-test' || key !== 'without') return {};
  const remark = ` It has ${testMisfitText(finding)}${failsWithout(finding) ? ', so it is not an acceptable model' : ''}.`;
  return { modelTitle: withoutTitle(finding), remark };
}

function findingBlocks(study: Study, finding: Finding, hasTable: boolean): Block[] {
  const account = accountOf(finding, givesDepths(study.run));
  const tested = study.appraisal.bodies.find(
    ({ test }) => finding.kind === 'body-test' && String(test?.body.anchor) === String(finding.body.anchor),
  );
  const through = tested ? { ...study, mainBodies: [mainBodyOf(study.run, tested)] } : study;
  const maps = Object.entries(finding.maps).filter(([key]) => DRAWN.includes(key));
  // A test block need not lie under the section, which follows the main body.
  const drawn = finding.kind === 'recovery' && finding.block ? [] : maps;
  return [
    subheading(tested ? `Is ${tested.name} required?` : finding.kind === 'recovery' ? 'Recovery test' : account.title),
    paragraph(finding.kind === 'recovery' ? `${account.title}. ${account.summary}` : account.summary),
    ...cutOffRemark(study, finding, tested),
    ...(Object.values(account.facts).some(Boolean) ? [facts(account.facts)] : []),
    ...(hasTable ? spreadTable(study) : []),
    ...(account.limits
      ? [(finding.kind === 'ensemble' || finding.kind === 'posterior' ? caution : paragraph)(account.limits)]
      : []),
    ...drawn.flatMap(([key, name]) =>
      propertyFigures(through, name, captioningOf(study, finding, key)).slice(key === 'frequency' ? 0 : 1),
    ),
  ];
}

function holeBlocks(study: Study): Block[] {
  const { run } = study;
  const logs = logsOf(run);
  if (logs.length === 0) return [];
  const { title, unit } = run.legend;
  const isAlone = logs[0].log.models === 1;
  const met = givesDepths(run) ? ['From\nm'] : [];
  return [
    ...(isAppraised(study) ? [subheading(PLANNED_HOLES)] : []),
    {
      type: 'table',
      caption: `Planned holes. Azimuths are from grid north, and dips are negative downward. Hits counts the models in which the hole intersects rock beyond its target’s cut-off${met.length > 0 ? ', and From is the downhole depth at which it first does' : ''}.${isAlone ? ' A single model gives no measure of the risk of a miss.' : ''}`,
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
      drawPlannedLogs(logs.slice(0, MOST_LOGS), `Contrast (${unit})`),
      `${title} predicted down ${logs.length > MOST_LOGS ? `the first ${MOST_LOGS} holes` : 'each planned hole'}.`,
    ),
  ];
}

const findingsOf = ({ run: { result, property } }: Study) =>
  ORDER.flatMap((kind) =>
    (result.trust?.findings ?? []).filter((finding) => finding.kind === kind && finding.about === property),
  );

export const isAppraised = (study: Study) => findingsOf(study).length > 0;

export function trustSection(study: Study): Block[] {
  const findings = findingsOf(study);
  const spread = findings.find((finding) => 'models' in finding && finding.models.length > 0);
  return [...findings.flatMap((finding) => findingBlocks(study, finding, finding === spread)), ...holeBlocks(study)];
}
