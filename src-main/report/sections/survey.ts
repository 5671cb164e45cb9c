import { stationGrid } from '../../../native-workers/geometry/level-grid';
import { rangeOf, type Points } from '../../../native-workers/geometry/points';
import { peakOf } from '../../../native-workers/linalg/vectors';
import { meanSpacing } from '../../../native-workers/processing/field/coverage';
import { STEP_TYPES } from '../../../native-workers/processing/steps';
import type { RunInput } from '../../api/records';
import type { FinishedRun, Readings } from '../../delivery/finished-run';
import { cssColour, divergingScale, sequentialScale, type ColourScale } from '../../figures/colour-scale';
import { numberText } from '../../figures/number-text';
import { facts, figure, paragraph, subheading, textColumn, type Block } from '../blocks';
import { widened, type Plot } from '../figures/furniture';
import { drawMaps, shownStations, stationDots, type MapPanel } from '../figures/maps';
import { dots, type Marks } from '../figures/svg';
import type { Study } from '../study';
import { rangeText, roughText, valueText } from '../wording';

export const boxOfStations = ({ x, y }: Points) => [widened(rangeOf(x), 0.04), widened(rangeOf(y), 0.04)];

export function gravityScale({ observed }: Readings): ColourScale {
  const [low, high] = rangeOf(observed);
  return Math.min(-low, high) > 0.15 * (high - low) ? divergingScale(peakOf(observed)) : sequentialScale([low, high]);
}

export const colouredStations = (
  { toPixel, rect }: Plot,
  stations: Points,
  values: Float64Array,
  scale: ColourScale,
) => {
  const shown = shownStations(stations);
  const radius = Math.min(3, (0.3 * rect.width) / Math.sqrt(shown.length));
  return shown.map((i) =>
    dots([toPixel(stations.x[i], stations.y[i])], radius, {
      fill: cssColour(scale, values[i]),
      stroke: '#566269',
      'stroke-width': radius / 8,
    }),
  );
};

/** Stations on one line enclose nothing to fill, so they carry the colour themselves. */
export function gravityPanel(stations: Points, values: Float64Array, scale: ColourScale, title?: string): MapPanel {
  let isBlank = false;
  return {
    title,
    grid(shape) {
      const grid = stationGrid(stations, values, shape);
      isBlank = grid.values.every(Number.isNaN);
      return grid;
    },
    marks: (plot) => (isBlank ? colouredStations(plot, stations, values, scale) : stationDots(plot, stations)),
  };
}

export function gravityMap(
  readings: Readings,
  maxHeight: number,
  more?: (plot: Plot) => Marks,
  box = boxOfStations(readings),
) {
  const scale = gravityScale(readings);
  const panel = gravityPanel(readings, readings.observed, scale);
  const marks = (plot: Plot) => [panel.marks!(plot), more?.(plot) ?? ''];
  return drawMaps({
    box,
    panels: [{ ...panel, marks }],
    scale,
    barTitle: 'Gravity (mGal)',
    maxHeight,
  });
}

function conversionsOf({ choices, inspection }: RunInput['data']): string | undefined {
  if (!choices) return undefined;
  const { gravityUnit, lengthUnit, heightUnit, positiveUp, crs, mineGrid, heightOffset } = choices;
  // The system is kept as it was typed, which may be a code or part of a name.
  const termsOf = (text?: string | null): string[] => text?.toLowerCase().match(/[a-z]+|\d+/g) ?? [];
  const isProjected = termsOf(crs).some((term) => !termsOf(inspection.crs).includes(term));
  const changes = [
    gravityUnit !== 'mGal' && `Readings converted from ${gravityUnit}.`,
    positiveUp && 'Sign reversed.',
    lengthUnit !== 'm' && `Positions converted from ${lengthUnit}.`,
    mineGrid && `Mine grid tied at (x, y, east, north) ${mineGrid.map((tie) => tie.join(', ')).join(' and ')}.`,
    isProjected && `Projected from ${crs}.`,
    heightUnit !== 'm' && `Elevations converted from ${heightUnit}.`,
    heightOffset && `Elevations shifted by ${heightOffset} m.`,
  ];
  return changes.filter(Boolean).join(' ');
}

/** A run's notes start with the name of the survey that they are about. */
export const isAboutSurvey = (run: FinishedRun, note: string) =>
  run.surveys.some(({ name }) => note.startsWith(`${name}: `));

/** `notes` are those not yet told, in the order of the steps. This takes its own from them. */
function processing({ name, data }: RunInput, notes: string[]): Block[] {
  const steps = data.steps?.filter(({ off }) => !off) ?? [];
  if (steps.length === 0) return [paragraph('No processing steps were applied in Plumbline.')];
  const rows = steps.map((step, index) => {
    const type = Object.hasOwn(STEP_TYPES, step.type) ? STEP_TYPES[step.type] : undefined;
    const given = (type?.fields ?? []).flatMap((field) => {
      const value = step[field.key] ?? field.default ?? '';
      return value === '' ? [] : [`${field.label}: ${valueText(field, value)}`];
    });
    const note = notes[0]?.startsWith(`${name}: `) ? notes.shift()!.slice(name.length + 2) : '';
    return [`${index + 1}. ${type?.label ?? step.type}`, given.join('\n'), note];
  });
  const columns = [textColumn('Step', 2), textColumn('Settings', 3), textColumn('Result', 4)];
  return [{ type: 'table', caption: `Processing of ${name}, in order.`, columns, rows }];
}

export function surveySection({ run }: Study): Block[] {
  const inputs = run.inputs.filter(({ data }) => data.kind === 'survey');
  const notes = run.summary.notes.filter((note) => isAboutSurvey(run, note));
  return run.surveys.flatMap(({ name, readings }, index) => {
    const { data } = inputs[index];
    const [read, used] = [data.inspection.count, readings.x.length].map((count) => numberText(count, 12));
    return [
      ...(run.surveys.length > 1 ? [subheading(name)] : []),
      facts({
        File: data.fileName,
        Readings: `${used}${read === used ? '' : `, from ${read} in the file`}; ${run.result.surveys[index].placement} survey`,
        'Coordinate system': data.inspection.crs ?? 'Not stated',
        Eastings: rangeText(readings.x, 'm'),
        Northings: rangeText(readings.y, 'm'),
        Elevations:
          rangeText(readings.z, 'm') + (data.choices?.heightDatum ? ` above ${data.choices.heightDatum}` : ''),
        'Changed on import': conversionsOf(data),
        'Mean station spacing': `${roughText(meanSpacing(readings))} m`,
        'Gravity as inverted': `${rangeText(readings.observed, 'mGal')}, positive over excess mass`,
        'Standard deviations': rangeText(readings.sd, 'mGal', 2),
      }),
      ...processing(inputs[index], notes),
      figure(
        gravityMap(readings, 360),
        `Gravity of ${name} as it was inverted, interpolated linearly between the stations (dots).`,
      ),
    ];
  });
}
