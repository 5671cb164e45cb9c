import type { Appraisal, MassBalance, NamedBody } from '#main/contract/delivery';
import { PROPERTIES } from '#main/contract/quantities';
import {
  attitudeText,
  balanceText,
  cutOffCurve,
  decimalsFor,
  directionText,
  edgeText,
  fixedText,
  inUnit,
  massText,
  massUnit,
  NOT_A_RESOURCE,
  placeIn,
  roughText,
  volumeUnit,
} from '#main/figures/body-text';
import { percentText } from '#main/figures/trust-text';
import { bodiesOf, notesText } from '#main/workflows/export/appraisal';
import type { FinishedRun } from '#main/workflows/export/finished-run';
import { cutOffsText } from '#main/workflows/export/ranked-bodies';
import { caution, figure, list, numberColumn, paragraph, subheading, textColumn, type Block } from '../blocks';
import { drawCrossPlot, drawCutOffCurve } from '../figures/charts';
import type { Study } from '../study';
import { givesDepths, noBodiesText } from '../wording';

const TABLED_BODIES = 8;

const largest = (bodies: readonly NamedBody[], of: (body: NamedBody) => number) =>
  Math.max(...bodies.map((body) => Math.abs(of(body))));
const markedName = (body: NamedBody) => `${body.name}${body.touchesEdge ? '\u00a0*' : edgeText(body) ? '\u00a0†' : ''}`;

const marksText = (bodies: readonly NamedBody[]) =>
  (bodies.some(({ touchesEdge }) => touchesEdge) ? ' *\u00a0Touches the mesh’s edge, and may go on beyond it.' : '') +
  (bodies.some((body) => !body.touchesEdge && edgeText(body))
    ? ' †\u00a0Runs on into the padding or toward the floor.'
    : '');

interface Column {
  readonly title: string;
  readonly share?: number;
  text(body: NamedBody): string;
}

const tableOf = (
  bodies: readonly NamedBody[],
  nameOf: Column['text'],
  columns: readonly Column[],
  caption: string,
): Block => ({
  type: 'table',
  caption,
  columns: [textColumn('Body', 1.6), ...columns.map(({ title, share }) => numberColumn(title, share))],
  rows: bodies.map((body) => [nameOf(body), ...columns.map(({ text }) => text(body))]),
});

function contrastColumn(bodies: readonly NamedBody[], title: string, of: (body: NamedBody) => number): Column {
  const decimals = decimalsFor(bodies.map(of), 3);
  return { title, share: 1.1, text: (body) => fixedText(of(body), decimals) };
}

const DEPTHS: readonly Column[] = [
  { title: 'Top\u00a0depth\nm', text: (body) => roughText(body.depthToTop) },
  { title: 'Base\u00a0depth\nm', text: (body) => roughText(body.depthToBase) },
];

/** The bodies are of one property. */
export function placesTable(run: FinishedRun, bodies: readonly NamedBody[], caption: string): Block {
  const volume = volumeUnit(largest(bodies, (body) => body.volume));
  const mass = massUnit(largest(bodies, (body) => body.excessMass));
  const columns: Column[] = [
    { title: 'Explains', share: 0.9, text: (body) => percentText(body.explains) },
    ...['Easting', 'Northing', ...(givesDepths(run) ? ['Elevation'] : [])].map((title, axis) => ({
      title: `${title}\nm`,
      text: (body: NamedBody) => placeIn(run.model.mesh, body.centre)[axis],
    })),
    ...(givesDepths(run) ? DEPTHS : []),
    { title: `Volume\n${volume.name}`, text: (body) => inUnit(body.volume, volume) },
    bodies[0].property === 'density'
      ? { title: `Excess\u00a0mass\n${mass.name}`, share: 1.2, text: (body) => inUnit(body.excessMass, mass) }
      : { ...contrastColumn(bodies, 'Mean\nSI', (body) => body.meanContrast), share: 1 },
  ];
  return tableOf(bodies, markedName, columns, caption + marksText(bodies));
}

function naturesTable(bodies: readonly NamedBody[], { property, background }: Appraisal): Block {
  const { unit } = PROPERTIES[property];
  const mass = massUnit(largest(bodies, (body) => body.tonnage));
  const isDensity = property === 'density';
  const columns: Column[] = [
    contrastColumn(bodies, `Cut-off\n${unit}`, (body) => body.cutOff),
    contrastColumn(bodies, `Mean\n${unit}`, (body) => body.meanContrast),
    contrastColumn(bodies, `Peak\n${unit}`, (body) => body.peakContrast),
    ...(isDensity ? [{ title: `Tonnage\n${mass.name}`, text: (body: NamedBody) => inUnit(body.tonnage, mass) }] : []),
    { title: 'Strike/dip', share: 1.2, text: attitudeText },
    { title: 'Equivalent box\nm', share: 2.4, text: (body) => body.size.map((side) => roughText(side)).join(' × ') },
  ];
  const hasSupport = bodies[0].constrained !== undefined;
  if (hasSupport) columns.push({ title: 'Within DOI', text: (body) => percentText(body.constrained!) });
  const tonnage = isDensity ? ` Tonnage is at ${background} g/cm³ plus the contrast.` : '';
  const caption = `Contrast and shape of the same bodies.${tonnage} Strike is from grid north, with the dip to its right.${hasSupport ? ' The last column is the part of the volume within the depth of investigation (DOI).' : ''}`;
  return tableOf(bodies, ({ name }) => name, columns, caption);
}

/** What the run's other cell properties say of them. */
function companyTable(bodies: readonly NamedBody[]): Block[] {
  const [{ property, otherMean, direction }] = bodies;
  const [columns, remarks]: [Column[], string[]] = [[], []];
  if (otherMean !== undefined) {
    const title = property === 'density' ? 'Mean susceptibility\nSI' : 'Mean density contrast\ng/cm³';
    columns.push(contrastColumn(bodies, title, (body) => body.otherMean!));
    remarks.push('The mean is of the other property, over the same cells.');
  }
  if (direction) {
    columns.push(
      { title: 'Magnetization\nI/D', text: (body) => directionText(body.direction!) },
      { title: 'From the field', text: (body) => `${Math.round(body.direction!.fromField)}°` },
    );
    remarks.push('Magnetization is the direction of the net moment: inclination, and declination from grid north.');
  }
  const caption = `More of the same bodies. ${remarks.join(' ')}`;
  return columns.length > 0 ? [tableOf(bodies, ({ name }) => name, columns, caption)] : [];
}

function bodyTables(run: FinishedRun, appraisal: Appraisal): Block[] {
  const { bodies: all, count, property } = appraisal;
  const heading = subheading(`Bodies of the ${property} model`);
  if (count === 0) return [heading, paragraph(noBodiesText(run))];
  const bodies = all.filter(({ rank, noteIndex }) => rank <= TABLED_BODIES || noteIndex !== undefined);
  const which =
    bodies.length < count
      ? `The main ${bodies.length} of the ${count.toLocaleString('en')} bodies`
      : count > 1
        ? 'The bodies'
        : 'The body';
  const centres = `${count > 1 ? 'their centres' : 'its centre'} of ${property === 'density' ? 'excess mass' : 'magnetization'}`;
  const { mergedText } = bodiesOf(run);
  const notes = bodies.map((body) => ({ name: body.name, text: notesText(body.note, mergedText(body)) }));
  return [
    heading,
    placesTable(run, bodies, `${which}, at ${centres}. ${cutOffsText(run)}`),
    naturesTable(bodies, appraisal),
    ...companyTable(bodies),
    ...list(notes.filter(({ text }) => text).map(({ name, text }) => `${name}: ${text}`)),
  ];
}

function totalMass(balance: MassBalance, withRegional: boolean): Block[] {
  const masses = {
    'Dense cells': balance.dense,
    'Light cells': balance.light,
    'Whole model': balance.dense + balance.light,
  };
  const table = (caption: string, row: Readonly<Record<string, number>>): Block => ({
    type: 'table',
    caption,
    columns: Object.keys(row).map((title) => numberColumn(title)),
    rows: [Object.values(row).map(massText)],
  });
  // The integral of a regional field is no mass of the model's.
  if (balance.gauss === null || withRegional) return [table('Excess mass of the whole model.', masses)];
  return [
    paragraph(
      `By Gauss’s law, gravity summed over an endless plane gives the total excess mass beneath it, whatever its shape or depth. ${balanceText(balance, withRegional)}`,
    ),
    table('Excess mass of the whole model, against the Gauss integral of the data over the area of the survey.', {
      ...masses,
      'Gauss integral': balance.gauss,
    }),
  ];
}

function ofOneProperty({ run, appraisal }: Study): Block[] {
  const { balance, curve, hasRegional } = appraisal;
  const { title } = cutOffCurve(appraisal);
  return [
    ...bodyTables(run, appraisal),
    subheading(balance ? 'Tonnage and total mass' : 'Volume of magnetic rock'),
    ...(curve.length > 0
      ? [
          figure(
            drawCutOffCurve(appraisal),
            `${title} of all the rock beyond each cut-off, in a body or not, with the main body’s cut-off (dashed). Where the curve is steep, the ${title.toLowerCase()} depends heavily on that choice.`,
          ),
        ]
      : []),
    ...(balance ? totalMass(balance, hasRegional) : []),
  ];
}

const MEANINGS = {
  density:
    'A dense or light body’s excess mass is its volume times its contrast, with that of the weaker fringe around it, and is what the gravity senses. Its tonnage is the whole mass of its rock.',
  susceptibility:
    'The magnetic survey senses a body’s volume times its susceptibility, which says nothing of its mass.',
};

export function bodiesSection(_: Study, studies: readonly Study[]): Block[] {
  const own = studies.some(({ appraisal }) => appraisal.cutOffs.length === 0)
    ? ' A body’s own cut-off is about half its contrast. Rock in the padding or on the mesh’s floor is background.'
    : '';
  const meanings = studies.map(({ run }) => MEANINGS[run.property]).join(' ');
  return [
    paragraph(
      `A body is a group of cells that pass a cut-off and share faces.${own} Bodies are ranked by the share of the anomaly that each explains. ${meanings}`,
    ),
    caution(NOT_A_RESOURCE),
    ...studies.flatMap(ofOneProperty),
    ...(studies.length > 1
      ? [
          subheading('The two properties together'),
          figure(
            drawCrossPlot([studies[0].run, studies[1].run]),
            'The cells of the mesh’s core. Rock that is both dense and magnetic lies to the upper right. The streaks toward zero are bodies’ blurred edges, not other rocks.',
          ),
        ]
      : []),
  ];
}
