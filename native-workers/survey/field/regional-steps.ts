import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { describeSlope, figure, integerText } from '#engine/base/wording';
import { rangeOf } from '#engine/geometry/points';
import { insideTest } from '#engine/geometry/polygon';
import { surfaceThrough } from '#engine/geometry/surface';
import { requirePositions } from '../requirements';
import { READING_UNIT, type FieldValues, type StepDefinition } from '../step';
import { keepReadings, pickReadings, unitOf, type SurveyData } from '../survey-data';
import { sampleIndices } from './coverage';
import { sourceFieldAt, fitSources } from './equivalent-sources';
import { fitTrend } from './trend';

const MAX_ROBUST_READINGS = 30_000;

function subtract(data: SurveyData, regional: Float64Array) {
  const [low, high] = rangeOf(regional);
  return {
    data: { ...data, values: data.values.map((value, i) => value - regional[i]) },
    extent: `from ${figure(low, 4)} to ${figure(high, 4)} ${unitOf(data)}`,
  };
}

export const constant: StepDefinition<{ level: number | null }> = {
  label: 'Remove a constant level',
  help: 'Subtracts a base level (DC shift) from every reading, so that the field is near zero away from the anomalies.',
  fields: [
    { key: 'level', label: 'Level', type: 'number', unit: READING_UNIT, automatic: 'The median of the readings' },
  ],
  apply(data, { level }) {
    const removed = level ?? medianOf(data.values);
    return {
      data: { ...data, values: data.values.map((value) => value - removed) },
      note: `Removed a level of ${figure(removed, 7)} ${unitOf(data)}${level === null ? ', the median' : ''}.`,
    };
  },
};

interface PolynomialParameters {
  order: number;
  robust: boolean;
  polygon: FieldValues['polygon'] | null;
  stations: FieldValues['names'] | null;
}

function backgroundOf(data: SurveyData, { polygon, stations }: PolynomialParameters) {
  const warnings: string[] = [];
  let background = data;
  if (stations?.length) {
    const { station } = data;
    if (!station)
      throw new InputError('The readings have no station names. Draw a polygon around the anomaly instead.');
    const wanted = new Set(stations);
    background = keepReadings(data, (i) => wanted.has(station.names[station.indices[i]]));
    for (const index of background.station!.indices) wanted.delete(station.names[index]);
    if (wanted.size > 0) warnings.push(`These background stations have no readings: ${[...wanted].join(', ')}.`);
  }
  if (polygon?.length) {
    const { x, y } = background;
    const isInside = insideTest(polygon);
    background = keepReadings(background, (i) => !isInside(x[i], y[i]));
    if (background.x.length === x.length) warnings.push('The polygon holds no stations, so it leaves none out.');
  }
  return { background, warnings };
}

export const polynomial: StepDefinition<PolynomialParameters> = {
  label: 'Remove a polynomial trend',
  help: 'Regional–residual separation (detrending): subtracts a polynomial surface fitted to the readings. Order 1 is a plane. Higher orders also remove more of the anomaly.',
  fields: [
    { key: 'order', label: 'Order', type: 'integer', min: 0, max: 5, default: 1 },
    { key: 'robust', label: 'Robust fit (downweight anomalies)', type: 'switch', default: true },
    { key: 'polygon', label: 'Fit only outside this area', type: 'polygon', automatic: 'No area is left out' },
    { key: 'stations', label: 'Fit only these stations', type: 'names', automatic: 'All stations' },
  ],
  apply(data, parameters) {
    requirePositions(data);
    const { order, robust } = parameters;
    const { background, warnings } = backgroundOf(data, parameters);
    const count = background.values.length;
    if (count === 0) throw new InputError('No stations are left to fit. Check the polygon and the station names.');
    const fitted = robust ? pickReadings(background, sampleIndices(count, MAX_ROBUST_READINGS)) : background;
    const trend = fitTrend(fitted, order, robust);
    if (count < trend.terms) {
      throw new InputError(
        `A polynomial of order ${order} needs at least ${trend.terms} stations, and there are ${count} to fit. ` +
          'Lower the order or use more stations.',
      );
    }
    if (trend.onLine && order > 0)
      warnings.push('The fitted stations lie on one line, so the trend is level across it.');

    const regional = data.x.map((east, i) => trend.at(east, data.y[i]));
    const removed = subtract(data, regional);
    const shape =
      order === 0
        ? `a level of ${figure(regional[0], 6)} ${unitOf(data)}`
        : order === 1
          ? `a plane that rises ${describeSlope(trend.slope, unitOf(data))}, ${removed.extent}`
          : `a polynomial of order ${order} that runs ${removed.extent}`;
    const which = fitted.values.length < data.values.length ? `${integerText(fitted.values.length)} of the` : 'all';
    return {
      data: removed.data,
      note:
        `Removed ${shape}. It was fitted ${robust ? 'robustly' : 'by least squares'} to ${which} ` +
        `${integerText(data.values.length)} readings.`,
      warnings,
    };
  },
};

export const continuation: StepDefinition<{ height: number }> = {
  label: 'Remove a regional by upward continuation',
  help:
    'Regional–residual separation: subtracts the upward-continued field. The residual comes mostly from ' +
    'depths less than half that height. Part of the anomaly is removed too, so contrasts come out low.',
  aboveGround: true,
  fields: [{ key: 'height', label: 'Continuation height', type: 'number', unit: 'm', min: 1 }],
  apply(data, { height }, { pool }) {
    const sources = fitSources(pool, data);
    const { x, y, z } = sources.readings;
    const raised = sourceFieldAt(pool, sources, { x, y, z: z.map((elevation) => elevation + height) });
    const betweenBlocks = sources.readings.x === data.x ? undefined : surfaceThrough({ x, y, z: raised });
    const removed = subtract(
      data,
      data.x.map((east, i) => (betweenBlocks?.(east, data.y[i]) ?? raised[i]) + sources.plane.at(east, data.y[i])),
    );
    return {
      data: removed.data,
      note: `Removed the field ${figure(height, 6)} m above each station, which runs ${removed.extent}. ${sources.note}`,
      warnings: sources.warnings,
    };
  },
};
