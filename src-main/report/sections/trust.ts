import type { Finding } from '../../api/trust';
import { logsOf } from '../../delivery/planned-holes';
import { beyondText, metresText, signedText } from '../../figures/body-text';
import { accountOf, amountTitle, amountUnit, metresRange, percentText, rangeIn } from '../../figures/trust-text';
import { caution, facts, figure, numberColumn, paragraph, subheading, textColumn, type Block } from '../blocks';
import { drawPlannedLogs } from '../figures/planned-logs';
import { sharedCutOff, type Study } from '../study';
import { listText } from '../wording';
import { propertyFigures } from './property-figures';

const ORDER: readonly Finding['kind'][] = ['investigation', 'ensemble', 'posterior', 'body-test', 'recovery'];
/** The maps that are drawn. Each but the share of models is drawn in section alone. */
const DRAWN = ['support', 'frequency', 'deviation', 'probability', 'without', 'planted', 'recovered'];
const MOST_LOGS = 8;

function spreadTable({ run: { property }, mainBodies }: Study): Block[] {
  const bodies = mainBodies.filter(({ spread }) => spread);
  if (bodies.length === 0) return [];
  const unit = amountUnit(property, bodies[0].excessMass);
  return [
    {
      type: 'table',
      caption:
        'The main bodies across the other models, from the least value to the greatest. Depths are below the ground. The last column takes in each body’s weaker fringe.',
      columns: [
        textColumn('Body', 1.3),
        numberColumn('In models'),
        ...['Top', 'Centre', 'Base'].map((title) => numberColumn(`${title}\nm`)),
        numberColumn(`${amountTitle(property)}\n${unit.name}`, 1.5),
      ],
      rows: bodies.map(({ name, spread }) => {
        const { presence, ranges } = spread!;
        const cells = ranges && [
          ...[ranges.top, ranges.centre, ranges.base].map(metresRange),
          rangeIn(ranges.mass, unit),
        ];
        return [name, percentText(presence), ...(cells ?? Array<string>(4).fill('–'))];
      }),
    },
  ];
}

function findingBlocks(study: Study, finding: Finding, hasTable: boolean): Block[] {
  const account = accountOf(finding);
  const tested =
    finding.kind === 'body-test' &&
    study.appraisals
      .flatMap(({ bodies }) => bodies)
      .find(({ test }) => String(test?.body.anchor) === String(finding.body.anchor));
  const maps = Object.entries(finding.maps).filter(([key]) => DRAWN.includes(key));
  // A planted block need not lie under the section, which follows the main body.
  const drawn = finding.kind === 'recovery' && finding.block ? [] : maps;
  return [
    subheading(tested ? `Is ${tested.name} required?` : finding.kind === 'recovery' ? 'Recovery test' : account.title),
    paragraph(finding.kind === 'recovery' ? `${account.title}. ${account.summary}` : account.summary),
    ...(Object.values(account.facts).some(Boolean) ? [facts(account.facts)] : []),
    ...(hasTable ? spreadTable(study) : []),
    ...(account.limits
      ? [(finding.kind === 'ensemble' || finding.kind === 'posterior' ? caution : paragraph)(account.limits)]
      : []),
    ...drawn.flatMap(([key, name]) => propertyFigures(study, name).slice(key === 'frequency' ? 0 : 1)),
  ];
}

function holeBlocks(study: Study): Block[] {
  const [{ run }, cutOff] = [study, sharedCutOff(study)];
  const logs = logsOf(run, cutOff);
  if (logs.length === 0) return [];
  const { title, unit } = run.legend;
  const isAlone = logs[0].log.models === 1;
  return [
    subheading('Planned holes'),
    {
      type: 'table',
      caption: `Planned holes. Azimuths are from grid north, and dips are negative downward. A hit is rock ${listText([...new Set(logs.map((one) => beyondText(one.cutOff, unit)))])}, which is first met at the distance given.${isAlone ? ' One model says nothing of the risk of a miss.' : ''}`,
      columns: [
        textColumn('Hole', 0.8),
        ...['East\nm', 'North\nm', 'Collar\nm', 'Azimuth\n°', 'Dip\n°', 'Length\nm', 'Hits\nmodels', 'Met at\nm'].map(
          (heading) => numberColumn(heading),
        ),
      ],
      rows: logs.map(({ hole: { name, collar, azimuth, dip, length }, log: { hits, models, entry } }) => [
        ...[name, ...collar.map(metresText), signedText(azimuth), signedText(dip), metresText(length)],
        ...[`${hits} of ${models}`, entry ? metresRange(entry) : '–'],
      ]),
    },
    figure(
      drawPlannedLogs(logs.slice(0, MOST_LOGS), `Contrast (${unit})`),
      `${title} predicted down ${logs.length > MOST_LOGS ? `the first ${MOST_LOGS} holes` : 'each planned hole'}.`,
    ),
  ];
}

export function trustSection(study: Study): Block[] {
  const { result, property } = study.run;
  const findings = ORDER.flatMap((kind) =>
    (result.trust?.findings ?? []).filter((finding) => finding.kind === kind && finding.about === property),
  );
  const spread = findings.find((finding) => 'models' in finding && finding.models.length > 0);
  return [...findings.flatMap((finding) => findingBlocks(study, finding, finding === spread)), ...holeBlocks(study)];
}
