import { signName } from '../../api/cell-properties';
import type { Appraisal, MassBalance, NamedBody } from '../../api/delivery';
import { PROPERTIES } from '../../api/quantities';
import {
  attitudeText,
  balanceText,
  beyondText,
  cutOffCurve,
  decimalsFor,
  directionText,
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
import { drawCrossPlot, drawCutOffCurves } from '../figures/charts';
import type { Study } from '../study';
import { roughText } from '../wording';

const TABLED_BODIES = 8;

const largest = (bodies: readonly NamedBody[], of: (body: NamedBody) => number) =>
  Math.max(...bodies.map((body) => Math.abs(of(body))));
const markedName = (body: NamedBody) => `${body.name}${body.touchesEdge ? '\u00a0*' : edgeText(body) ? '\u00a0†' : ''}`;

const marksText = (bodies: readonly NamedBody[]) =>
  (bodies.some(({ touchesEdge }) => touchesEdge) ? ' *\u00a0Touches the mesh’s edge, and may go on beyond it.' : '') +
  (bodies.some((body) => !body.touchesEdge && edgeText(body)) ? ' †\u00a0Mostly in the padding.' : '');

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
  return { title, share: 1.35, text: (body) => fixedText(of(body), decimals) };
}

/** The bodies are of one property. */
export function placesTable(bodies: readonly NamedBody[], caption: string): Block {
  const volume = volumeUnit(largest(bodies, (body) => body.volume));
  const mass = massUnit(largest(bodies, (body) => body.excessMass));
  const columns: Column[] = [
    ...['Easting', 'Northing', 'Elevation'].map((title, axis) => ({
      title: `${title}\nm`,
      text: (body: NamedBody) => metresText(body.centre[axis]),
    })),
    { title: 'Top depth\nm', text: (body) => metresText(body.depthToTop) },
    { title: 'Base depth\nm', share: 1.1, text: (body) => metresText(body.depthToBase) },
    { title: `Volume\n${volume.name}`, text: (body) => inUnit(body.volume, volume) },
    bodies[0].property === 'density'
      ? { title: `Excess mass\n${mass.name}`, share: 1.2, text: (body) => inUnit(body.excessMass, mass) }
      : { ...contrastColumn(bodies, 'Mean\nSI', (body) => body.meanContrast), share: 1 },
  ];
  return tableOf(bodies, markedName, columns, caption + marksText(bodies));
}

function naturesTable(bodies: readonly NamedBody[], { property, background }: Appraisal): Block {
  const { unit } = PROPERTIES[property];
  const mass = massUnit(largest(bodies, (body) => body.tonnage));
  const isDensity = property === 'density';
  const columns: Column[] = [
    contrastColumn(bodies, `Mean contrast\n${unit}`, (body) => body.meanContrast),
    contrastColumn(bodies, `Peak contrast\n${unit}`, (body) => body.peakContrast),
    ...(isDensity ? [{ title: `Tonnage\n${mass.name}`, text: (body: NamedBody) => inUnit(body.tonnage, mass) }] : []),
    { title: 'Strike/dip', share: 1.2, text: attitudeText },
    { title: 'Equivalent box\nm', share: 2.4, text: (body) => body.size.map(roughText).join(' × ') },
  ];
  const tonnage = isDensity ? ` Tonnage is at ${background} g/cm³ plus the contrast.` : '';
  const caption = `Contrast and shape of the same bodies.${tonnage} Strike is from grid north, with the dip to its right.`;
  return tableOf(bodies, ({ name }) => name, columns, caption);
}

/** What the run's other cell properties say of them. */
function companyTable(bodies: readonly NamedBody[]): Block[] {
  const [{ property, otherMean, direction, constrained }] = bodies;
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
  if (constrained !== undefined) {
    columns.push({ title: 'Constrained', text: (body) => `${Math.round(100 * body.constrained!)}%` });
    remarks.push('Constrained is the share of the volume that the data constrain.');
  }
  const caption = `More of the same bodies. ${remarks.join(' ')}`;
  return columns.length > 0 ? [tableOf(bodies, ({ name }) => name, columns, caption)] : [];
}

function ofOneSign(appraisal: Appraisal): Block[] {
  const { bodies: all, count, cutOff, property } = appraisal;
  const beyond = beyondText(cutOff, PROPERTIES[property].unit);
  const heading = subheading(`${signName(property, cutOff)} bodies`);
  if (count === 0) return [heading, paragraph(`No part of the model is ${beyond}.`)];
  const bodies = all.filter(({ rank, noteIndex }) => rank <= TABLED_BODIES || noteIndex !== undefined);
  const which =
    bodies.length < count
      ? `The main ${bodies.length} of the ${count.toLocaleString('en')} bodies`
      : count > 1
        ? 'The bodies'
        : 'The body';
  const centres = `${count > 1 ? 'their centres' : 'its centre'} of ${property === 'density' ? 'excess mass' : 'magnetization'}`;
  return [
    heading,
    placesTable(bodies, `${which} ${beyond}, at ${centres}.`),
    naturesTable(bodies, appraisal),
    ...companyTable(bodies),
    ...list(bodies.filter(({ note }) => note).map(({ name, note }) => `${name}: ${note}`)),
  ];
}

function totalMass(balance: MassBalance, hasRegional: boolean): Block[] {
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
  if (balance.gauss === null) return [table('Excess mass of the whole model.', masses)];
  return [
    paragraph(
      `By Gauss’s law, gravity summed over an endless plane gives the total excess mass beneath it, whatever its shape or depth. ${balanceText(balance, hasRegional)}`,
    ),
    table('Excess mass of the whole model, against the Gauss integral of the data over the area of the survey.', {
      ...masses,
      'Gauss integral': balance.gauss,
    }),
  ];
}

function ofOneProperty({ run, appraisals }: Study): Block[] {
  if (appraisals.length === 0) return [];
  const ordered = appraisals.toSorted(
    (a, b) => Math.abs(b.bodies[0]?.excessMass ?? 0) - Math.abs(a.bodies[0]?.excessMass ?? 0),
  );
  const charted = ordered.filter(({ curve }) => curve.length > 0);
  const { balance } = ordered[0];
  const { title } = cutOffCurve(ordered[0]);
  return [
    ...ordered.flatMap(ofOneSign),
    subheading(balance ? 'Tonnage and total mass' : 'Volume of magnetic rock'),
    ...(charted.length > 0
      ? [
          figure(
            drawCutOffCurves(charted),
            `${title} of all the rock beyond each cut-off, with the cut-off in use (dashed). Where the curve is steep, the ${title.toLowerCase()} depends heavily on that choice.`,
          ),
        ]
      : []),
    ...(balance ? totalMass(balance, run.result.settings.regional !== null) : []),
  ];
}

const MEANINGS = {
  density:
    'A dense or light body’s excess mass is its volume times its contrast, and is what the gravity senses. Its tonnage is the whole mass of its rock.',
  susceptibility:
    'Magnetic bodies are ranked by volume times susceptibility, which is what the magnetic survey senses. That says nothing of their mass.',
};

export function bodiesSection(_: Study, studies: readonly Study[]): Block[] {
  const told = studies.flatMap(ofOneProperty);
  if (told.length === 0) return [];
  const meanings = studies.map(({ run }) => MEANINGS[run.property]).join(' ');
  return [
    paragraph(`A body is a group of cells that pass a cut-off and share faces. ${meanings}`),
    caution(NOT_A_RESOURCE),
    ...told,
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
