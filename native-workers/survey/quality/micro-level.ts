// Micro-levelling (Minty 1991): line errors are taken to be what has a short wavelength across the lines, a long one
// along them, and a small amplitude.
import { InputError } from '#engine/base/input-error';
import { groupsBy } from '#engine/base/partition';
import { meanOf, medianOf, robustDeviation } from '#engine/base/statistics';
import { counted, inMetres } from '#engine/base/wording';
import { spanOf } from '#engine/geometry/points';
import { norm, peakOf } from '#engine/numerics/linalg/vectors';
import { requireLabels, requirePositions } from '../requirements';
import { READING_UNIT, type StepDefinition } from '../step';
import { inUnitOf } from '../survey-data';
import { GAP, linesAcross, mainHeading, type Line } from './crossovers';

const MIN_LINES = 5;
/** The filters' default lengths, in line spacings. */
const [ACROSS, ALONG] = [4, 10];
/** The default amplitude limit, in robust standard deviations of the corrections. */
const LIMIT = 3;
/** A local quadratic with Gaussian weights halves the wavelength that is this many of their deviations. */
const WAVELENGTH_PER_DEVIATION = 3.43;
/** Transects from which the line spacing is found. */
const PROBES = 50;

/** The readings in the lines' own frame, in metres. */
interface Frame {
  readonly along: Float64Array;
  readonly across: Float64Array;
  readonly values: Float64Array;
}

/** Where a line meets the transect that is `index` steps along. */
interface Node {
  readonly index: number;
  readonly across: number;
  readonly value: number;
  /** Its value less the smooth curve through the transect. */
  corrugation: number;
}

/** The line's readings are in order along it. */
function nodesOf({ along, across, values }: Frame, line: Line, step: number): Node[] {
  const lengths = Float64Array.from(line.slice(1), (to, k) => along[to] - along[line[k]]);
  const longest = GAP * medianOf(lengths.filter((length) => length > 0));
  const nodes: Node[] = [];
  lengths.forEach((length, k) => {
    const [from, to] = [line[k], line[k + 1]];
    for (let index = Math.ceil(along[from] / step); length <= longest && index * step < along[to]; index++) {
      const fraction = (index * step - along[from]) / length;
      const between = (column: Float64Array) => column[from] + fraction * (column[to] - column[from]);
      nodes.push({ index, across: between(across), value: between(values), corrugation: 0 });
    }
  });
  return nodes;
}

function transectsOf(nodes: readonly Node[]): Node[][] {
  return groupsBy(nodes.length, (i) => nodes[i].index).map((group) =>
    group.map((i) => nodes[i]).sort((a, b) => a.across - b.across),
  );
}

/** A node's value less that of a quadratic fitted to its neighbours. With too few of them, nothing. */
function corrugationAt(transect: readonly Node[], at: number, deviation: number): number {
  const { across, value } = transect[at];
  let [s0, s1, s2, s3, s4, t0, t1, t2] = [0, 0, 0, 0, 0, 0, 0, 0];
  for (const way of [-1, 1]) {
    for (let k = way < 0 ? at : at + 1; k >= 0 && k < transect.length; k += way) {
      const u = (transect[k].across - across) / deviation;
      if (Math.abs(u) > 4) break;
      const [w, rise] = [Math.exp((-u * u) / 2), transect[k].value - value];
      [s0, s1, s2, s3, s4] = [s0 + w, s1 + w * u, s2 + w * u * u, s3 + w * u * u * u, s4 + w * u * u * u * u];
      [t0, t1, t2] = [t0 + w * rise, t1 + w * u * rise, t2 + w * u * u * rise];
    }
  }
  // Cramer's rule for the constant term.
  const [c0, c1, c2] = [s2 * s4 - s3 * s3, s2 * s3 - s1 * s4, s1 * s3 - s2 * s2];
  const determinant = s0 * c0 + s1 * c1 + s2 * c2;
  return determinant > 1e-6 ? -(t0 * c0 + t1 * c1 + t2 * c2) / determinant : 0;
}

/** A running median, which ignores an anomaly that fills under half of its window, and then a running mean. */
function smoothed(nodes: readonly Node[], window: number): Float64Array {
  const running = (series: Float64Array, width: number, average: (part: Float64Array) => number) =>
    series.map((_, k) => {
      // The window keeps its width at the ends, where a shorter one would let anomalies through.
      const start = Math.max(0, Math.min(k - (width >> 1), series.length - width));
      return average(series.subarray(start, start + width));
    });
  const corrugations = Float64Array.from(nodes, ({ corrugation }) => corrugation);
  return running(running(corrugations, window | 1, medianOf), (window >> 2) | 1, meanOf);
}

const LENGTH = { type: 'number', unit: 'm', min: 0.01 } as const;

export const microLevel: StepDefinition<{ across: number | null; along: number | null; limit: number | null }> = {
  label: 'Micro-level',
  aboveGround: true,
  help:
    'Microlevelling (decorrugation) removes the line-parallel stripes that tie-line levelling leaves. It weakens geology that runs along a line too, ' +
    'so compare the maps. Put it after the tie lines, and before any decimation.',
  fields: [
    { key: 'across', label: 'Cut-off wavelength across the lines', ...LENGTH, automatic: `${ACROSS} line spacings` },
    { key: 'along', label: 'Filter length along the lines', ...LENGTH, automatic: `${ALONG} line spacings` },
    {
      key: 'limit',
      label: 'Amplitude limit',
      type: 'number',
      unit: READING_UNIT,
      min: 0,
      automatic: `${LIMIT} standard deviations of the corrections`,
    },
  ],
  apply(data, given) {
    requirePositions(data);
    const { x, y, values } = data;
    const labels = requireLabels(data, 'line');
    const all = groupsBy(values.length, (i) => labels.indices[i]);
    const isTie = linesAcross(data, all);
    const lines = all.filter((line, i) => !isTie[i] && line.length > 1);
    const tooFew = new InputError(`This needs ${MIN_LINES} or more lines side by side. Check the column of lines.`);
    if (lines.length < MIN_LINES) throw tooFew;

    const heading = mainHeading(data, lines);
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    const along = x.map((east, i) => (east - x[0]) * cos + (y[i] - y[0]) * sin);
    const frame = { along, across: x.map((east, i) => (y[i] - y[0]) * cos - (east - x[0]) * sin), values };
    for (const line of lines) line.sort((a, b) => along[a] - along[b]);
    const length = spanOf(along);
    const probes = transectsOf(lines.flatMap((line) => nodesOf(frame, line, length / PROBES)));
    const gaps = probes.flatMap((nodes) => nodes.slice(1).map((node, k) => node.across - nodes[k].across));
    const spacing = medianOf(Float64Array.from(gaps));
    if (!(spacing > 1e-5 * length) || probes.every((nodes) => nodes.length < MIN_LINES)) throw tooFew;

    const [wavelength, window] = [given.across ?? ACROSS * spacing, given.along ?? ALONG * spacing];
    if (wavelength < 2 * spacing)
      throw new InputError(
        `Lines ${inMetres(spacing)} apart hold no wavelength under ${inMetres(2 * spacing)}. Lengthen the cut-off wavelength across the lines.`,
      );
    const step = Math.max(spacing / 2, Math.min(window, length) / 100);
    const nodes = lines.map((line) => nodesOf(frame, line, step));
    for (const transect of transectsOf(nodes.flat()))
      transect.forEach(
        (node, at) => (node.corrugation = corrugationAt(transect, at, wavelength / WAVELENGTH_PER_DEVIATION)),
      );
    const errors = nodes.map((own) => smoothed(own, Math.round(Math.min(window, 2 * length) / step)));
    const limit = given.limit ?? LIMIT * robustDeviation(Float64Array.from(errors.flatMap((own) => [...own])));

    const corrections = new Float64Array(values.length);
    lines.forEach((line, l) => {
      const [own, error] = [nodes[l], errors[l]];
      let k = 0;
      for (const i of own.length > 0 ? line : []) {
        const place = along[i] / step;
        while (k + 1 < own.length && own[k + 1].index <= place) k++;
        const next = Math.min(k + 1, own.length - 1);
        const fraction = next > k ? Math.max(0, place - own[k].index) / (own[next].index - own[k].index) : 0;
        corrections[i] = Math.max(-limit, Math.min(limit, error[k] + fraction * (error[next] - error[k])));
      }
    });
    const tieCount = isTie.filter(Boolean).length;
    const rms = norm(corrections) / Math.sqrt(lines.reduce((count, line) => count + line.length, 0));
    return {
      data: { ...data, values: values.map((value, i) => value - corrections[i]) },
      note:
        `Micro-levelled ${counted(lines.length, 'line')} ${inMetres(spacing)} apart, by ${inUnitOf(data, rms)} (root mean square) ` +
        `and up to ${inUnitOf(data, peakOf(corrections))}, for stripes under ${inMetres(wavelength)} across and over ${inMetres(window)} long.` +
        (tieCount > 0 ? ` The ${counted(tieCount, 'tie line')} did not change.` : ''),
    };
  },
};
