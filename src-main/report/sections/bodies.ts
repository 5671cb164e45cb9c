import type { Appraisal, NamedBody } from '../../api/delivery';
import {
  attitudeText,
  balanceText,
  beyondText,
  edgeText,
  fixedText,
  inUnit,
  massText,
  massUnit,
  metresText,
  NOT_A_RESOURCE,
  volumeUnit,
} from '../../figures/body-text';
import { caution, figure, list, numberColumn, paragraph, subheading, textColumn, type Block } from '../blocks';
import { drawTonnage } from '../figures/charts';
import type { Study } from '../study';
import { roughText } from '../wording';

const TABLED_BODIES = 8;

const largest = (bodies: readonly NamedBody[], of: (body: NamedBody) => number) =>
  Math.max(...bodies.map((body) => Math.abs(of(body))));
const markedName = (body: NamedBody) => `${body.name}${body.touchesEdge ? '\u00a0*' : edgeText(body) ? '\u00a0†' : ''}`;

const marksText = (bodies: readonly NamedBody[]) =>
  (bodies.some(({ touchesEdge }) => touchesEdge) ? ' *\u00a0Touches the mesh’s edge, and may go on beyond it.' : '') +
  (bodies.some((body) => !body.touchesEdge && edgeText(body)) ? ' †\u00a0Mostly in the padding.' : '');

export function placesTable(bodies: readonly NamedBody[], caption: string): Block {
  const [volume, mass] = [
    volumeUnit(largest(bodies, (body) => body.volume)),
    massUnit(largest(bodies, (body) => body.excessMass)),
  ];
  const titles = [
    'Easting\nm',
    'Northing\nm',
    'Elevation\nm',
    'Top depth\nm',
    'Base depth\nm',
    `Volume\n${volume.name}`,
    `Excess mass\n${mass.name}`,
  ];
  return {
    type: 'table',
    caption: caption + marksText(bodies),
    columns: [
      textColumn('Body', 1.6),
      ...titles.map((title, at) => numberColumn(title, at === 6 ? 1.2 : at === 4 ? 1.1 : 1)),
    ],
    rows: bodies.map((body) => [
      markedName(body),
      ...[...body.centre, body.depthToTop, body.depthToBase].map(metresText),
      inUnit(body.volume, volume),
      inUnit(body.excessMass, mass),
    ]),
  };
}

function naturesTable(bodies: readonly NamedBody[], background: number): Block {
  const mass = massUnit(largest(bodies, (body) => body.tonnage));
  return {
    type: 'table',
    caption: `Contrast and shape of the same bodies. Tonnage is at ${background} g/cm³ plus the contrast. Strike is from grid north, with the dip to its right.`,
    columns: [
      textColumn('Body', 1.6),
      ...['Mean contrast\ng/cm³', 'Peak contrast\ng/cm³'].map((title) => numberColumn(title, 1.35)),
      numberColumn(`Tonnage\n${mass.name}`),
      numberColumn('Strike/dip', 1.2),
      numberColumn('Equivalent box\nm', 2.4),
    ],
    rows: bodies.map((body) => [
      body.name,
      ...[body.meanContrast, body.peakContrast].map((contrast) => fixedText(contrast, 3)),
      inUnit(body.tonnage, mass),
      attitudeText(body),
      body.size.map(roughText).join(' × '),
    ]),
  };
}

function ofOneSign({ bodies: all, count, cutOff, background }: Appraisal): Block[] {
  const heading = subheading(`${cutOff < 0 ? 'Light' : 'Dense'} bodies`);
  if (count === 0) return [heading, paragraph(`No part of the model is ${beyondText(cutOff)}.`)];
  const bodies = all.filter(({ rank, noteIndex }) => rank <= TABLED_BODIES || noteIndex !== undefined);
  const which =
    bodies.length < count
      ? `The main ${bodies.length} of the ${count.toLocaleString('en')} bodies`
      : count > 1
        ? 'The bodies'
        : 'The body';
  return [
    heading,
    placesTable(bodies, `${which} ${beyondText(cutOff)}, at their centres of excess mass.`),
    naturesTable(bodies, background),
    ...list(bodies.filter(({ note }) => note).map(({ name, note }) => `${name}: ${note}`)),
  ];
}

export function bodiesSection({ run, appraisals }: Study): Block[] {
  if (appraisals.length === 0) return [];
  const ordered = appraisals.toSorted(
    (a, b) => Math.abs(b.bodies[0]?.excessMass ?? 0) - Math.abs(a.bodies[0]?.excessMass ?? 0),
  );
  const charted = ordered.filter(({ curve }) => curve.length > 0);
  const { balance } = ordered[0];
  return [
    paragraph(
      'A body is a group of cells that pass a cut-off and share faces. Its excess mass is its volume times its contrast, and is what the gravity senses. Its tonnage is the whole mass of its rock.',
    ),
    caution(NOT_A_RESOURCE),
    ...ordered.flatMap(ofOneSign),
    subheading('Tonnage and total mass'),
    ...(charted.length > 0
      ? [
          figure(
            drawTonnage(charted),
            'Tonnage of all the rock beyond each cut-off, with the cut-off in use (dashed). Where the curve is steep, the tonnage depends heavily on that choice.',
          ),
        ]
      : []),
    paragraph(
      `By Gauss’s law, gravity summed over an endless plane gives the total excess mass beneath it, whatever its shape or depth. ${balanceText(balance, run.result.settings.regional !== null)}`,
    ),
    {
      type: 'table',
      caption: 'Excess mass of the whole model, against the Gauss integral of the data over the area of the survey.',
      columns: ['Dense cells', 'Light cells', 'Whole model', 'Gauss integral'].map((title) => numberColumn(title)),
      rows: [
        [balance.dense, balance.light, balance.dense + balance.light, balance.gauss].map((mass) =>
          mass === null ? '–' : massText(mass),
        ),
      ],
    },
  ];
}
