import { PROPERTIES } from '#main/contract/quantities';
import type { BodyInventory, MassBalance, NamedBody } from '#main/contract/run-outputs';
import { percentText } from '#main/figures/appraisal-text';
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
import { notesText } from '#main/workflows/export/bodies';
import type { FinishedRun } from '#main/workflows/export/finished-run';
import { cutOffsText } from '#main/workflows/export/ranked-bodies';
import { caution, figure, list, numberColumn, paragraph, subheading, textColumn, type Block } from '../blocks';
import type { ReportContext } from '../context';
import { drawCrossPlot, drawCutOffCurve } from '../figures/charts';
import { givesDepths, noBodiesText } from '../wording';

const TABLED_BODIES = 8;

const largest = (bodies: readonly NamedBody[], of: (body: NamedBody) => number) =>
  Math.max(...bodies.map((body) => Math.abs(of(body))));
const markedName = (body: NamedBody) => `${body.name}${body.touchesEdge ? '\u00a0*' : edgeText(body) ? '\u00a0†' : ''}`;

const marksText = (bodies: readonly NamedBody[]) =>
  (bodies.some(({ touchesEdge }) => touchesEdge)
    ? ' *\u00a0Touches the edge of the mesh, and may extend beyond it.'
    : '') +
  (bodies.some((body) => !body.touchesEdge && edgeText(body))
    ? ' †\u00a0Extends into the padding, or is open at depth.'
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
export function positionTable(run: FinishedRun, bodies: readonly NamedBody[], caption: string): Block {
  const volume = volumeUnit(largest(bodies, (body) => body.volume));
  const mass = massUnit(largest(bodies, (body) => body.excessMass));
  const columns: Column[] = [
    {
      title: 'Anomaly\nexplained',
      share: 0.9,
      text: ({ explains }) => (explains < 0.01 ? '<1%' : percentText(explains)),
    },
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

function geometryTable(bodies: readonly NamedBody[], { property, background }: BodyInventory): Block {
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
  const tonnage = isDensity ? ` Tonnage uses a background density of ${background} g/cm³ plus the contrast.` : '';
  const caption = `Contrast and geometry.${tonnage} Strike is from grid north, by the right-hand rule.${hasSupport ? ' The last column is the part of the volume within the depth of investigation (DOI).' : ''}`;
  return tableOf(bodies, ({ name }) => name, columns, caption);
}

/** What the run's other cell properties say of them. */
function otherPropertiesTable(bodies: readonly NamedBody[]): Block[] {
  const [{ property, otherMean, direction }] = bodies;
  const [columns, remarks]: [Column[], string[]] = [[], []];
  if (otherMean !== undefined) {
    const title = property === 'density' ? 'Mean susceptibility\nSI' : 'Mean density contrast\ng/cm³';
    columns.push(contrastColumn(bodies, title, (body) => body.otherMean!));
    remarks.push('Means are taken over each body’s cells.');
  }
  if (direction) {
    columns.push(
      { title: 'Magnetization\nI/D', text: (body) => directionText(body.direction!) },
      { title: 'Range', text: (body) => `±${Math.round(body.direction!.range)}°` },
      { title: 'Angle from inducing field', text: (body) => `${Math.round(body.direction!.fromField)}°` },
    );
    remarks.push(
      'Magnetization is the direction of the net moment: inclination, and declination from grid north. Its range is the half-angle of a cone about it.',
    );
  }
  const caption = `Other properties of the bodies. ${remarks.join(' ')}`;
  return columns.length > 0 ? [tableOf(bodies, ({ name }) => name, columns, caption)] : [];
}

function bodyTables(run: FinishedRun, appraisal: BodyInventory): Block[] {
  const { bodies: all, count, property } = appraisal;
  const heading = subheading(`Bodies of the ${property} model`);
  if (count === 0) return [heading, paragraph(noBodiesText(run))];
  const bodies = all.filter(({ rank, noteIndex }) => rank <= TABLED_BODIES || noteIndex !== undefined);
  const which =
    bodies.length < count
      ? `Position and size of the main ${bodies.length} of the ${count.toLocaleString('en')} bodies`
      : count > 1
        ? 'Position and size of the bodies'
        : 'Position and size of the body';
  const centres = `the centre of ${property === 'density' ? 'excess mass' : 'magnetization'}`;
  const notes = bodies.map((body) => ({ name: body.name, text: notesText(body.note, body.merged) }));
  return [
    heading,
    positionTable(run, bodies, `${which}. Coordinates are of ${centres}. ${cutOffsText(run)}`),
    geometryTable(bodies, appraisal),
    ...otherPropertiesTable(bodies),
    ...list(notes.filter(({ text }) => text).map(({ name, text }) => `${name}: ${text}`)),
  ];
}

function totalMass(balance: MassBalance, withRegional: boolean): Block[] {
  const masses = {
    'Positive contrasts': balance.dense,
    'Negative contrasts': balance.light,
    Net: balance.dense + balance.light,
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
      `By Gauss’s theorem, the gravity anomaly integrated over an infinite plane gives the total excess mass, whatever its shape or depth. ${balanceText(balance, withRegional)}`,
    ),
    table('Excess mass of the whole model, against the Gauss integral of the data over the area of the survey.', {
      ...masses,
      'Gauss integral': balance.gauss,
    }),
  ];
}

function ofOneProperty({ run, appraisal }: ReportContext): Block[] {
  const { balance, curve, hasRegional } = appraisal;
  const { title } = cutOffCurve(appraisal);
  const caption = `${title} against cut-off for the whole model, with the main body’s cut-off dashed. Where the curve is steep, the ${title.toLowerCase()} is sensitive to the cut-off.`;
  return [
    ...bodyTables(run, appraisal),
    subheading(balance ? 'Tonnage and total mass' : 'Volume of magnetic rock'),
    ...(curve.length > 0 ? [figure(drawCutOffCurve(appraisal), caption)] : []),
    ...(balance ? totalMass(balance, hasRegional) : []),
  ];
}

const DEFINITIONS = {
  density:
    'Excess mass, to which gravity responds, is volume times density contrast, and includes the halo of lower contrast around the body. Tonnage is the total mass of rock within the cut-off.',
  susceptibility: 'Magnetic data respond to volume times susceptibility, and give no estimate of mass.',
};

function crossPlot(...runs: [FinishedRun, FinishedRun]): Block[] {
  const caption =
    'Cross-plot of the cells in the core of the mesh. Rock that is both dense and magnetic plots to the upper right. Trends toward the origin come from the blurred edges of bodies, and are not separate rock types.';
  return [subheading('Density against susceptibility'), figure(drawCrossPlot(runs), caption)];
}

export function bodiesSection(_: ReportContext, contexts: readonly ReportContext[]): Block[] {
  const own = contexts.some(({ appraisal }) => appraisal.cutOffs.length === 0)
    ? ' Unless a cut-off was set, each body is outlined at about half its contrast, and sources in the padding or at the base of the mesh are treated as background.'
    : '';
  const meanings = contexts.map(({ run }) => DEFINITIONS[run.property]).join(' ');
  return [
    paragraph(
      `A body is a connected group of cells whose contrast is beyond a cut-off.${own} Bodies are ranked by the fraction of the anomaly that each explains. ${meanings}`,
    ),
    caution(NOT_A_RESOURCE),
    ...contexts.flatMap(ofOneProperty),
    ...(contexts.length > 1 ? crossPlot(contexts[0].run, contexts[1].run) : []),
  ];
}
