// The steps that remove readings by position, value or name.
import { InputError } from '#engine/base/input-error';
import { counted, integerText, listed } from '#engine/base/wording';
import { insideTest } from '#engine/geometry/polygon';
import { requireElevations, requireLabels, requirePositions } from '../requirements';
import type { FieldValues, StepResult, StepDefinition } from '../step';
import { canonicalName, keepReadings, unitOf, type SurveyData } from '../survey-data';

/** `which` ends the sentence "Removed 3 of 10 readings …". */
export function removeReadings(data: SurveyData, isRemoved: (index: number) => boolean, which: string): StepResult {
  const kept = keepReadings(data, (i) => !isRemoved(i));
  const [before, after] = [data.values.length, kept.values.length];
  if (after === 0) throw new InputError('This would remove every reading. Change the step or switch it off.');
  const removed = integerText(before - after);
  return { data: kept, note: `Removed ${removed} of ${counted(before, 'reading')} ${which}.` };
}

function removeNamed(data: SurveyData, key: 'line' | 'station', names: readonly string[]): StepResult {
  const labels = requireLabels(data, key);
  const known = labels.names.map(canonicalName);
  const [present, unwanted] = [new Set(known), new Set(names.map(canonicalName))];
  const unknown = [...unwanted].filter((name) => !present.has(name));
  const which = `from ${counted(unwanted.size - unknown.length, key)}`;
  return {
    ...removeReadings(data, (i) => unwanted.has(known[labels.indices[i]]), which),
    warnings: unknown.length > 0 ? [`The survey has no ${key} named ${listed(unknown)}.`] : [],
  };
}

interface CropParameters {
  west: number | null;
  east: number | null;
  south: number | null;
  north: number | null;
  polygon: FieldValues['polygon'] | null;
}

export const crop: StepDefinition<CropParameters> = {
  label: 'Crop',
  help: 'Windows the survey: keeps the readings within the limits, and inside the polygon if one is drawn.',
  fields: [
    { key: 'west', label: 'West limit', type: 'number', unit: 'm', automatic: 'No limit' },
    { key: 'east', label: 'East limit', type: 'number', unit: 'm', automatic: 'No limit' },
    { key: 'south', label: 'South limit', type: 'number', unit: 'm', automatic: 'No limit' },
    { key: 'north', label: 'North limit', type: 'number', unit: 'm', automatic: 'No limit' },
    { key: 'polygon', label: 'Area to keep', type: 'polygon', automatic: 'Everywhere' },
  ],
  apply(data, limits) {
    requirePositions(data);
    const [west, east] = [limits.west ?? -Infinity, limits.east ?? Infinity];
    const [south, north] = [limits.south ?? -Infinity, limits.north ?? Infinity];
    if (west > east) throw new InputError('The west limit is east of the east limit. Swap them.');
    if (south > north) throw new InputError('The south limit is north of the north limit. Swap them.');
    const inside = limits.polygon?.length ? insideTest(limits.polygon) : () => true;
    const { x, y } = data;
    const isRemoved = (i: number) => x[i] < west || x[i] > east || y[i] < south || y[i] > north || !inside(x[i], y[i]);
    return removeReadings(data, isRemoved, 'outside the crop');
  },
};

export const excludeArea: StepDefinition<{ polygon: FieldValues['polygon'] }> = {
  label: 'Exclude an area',
  help: 'Masks an area: removes the readings inside a polygon drawn on the map.',
  fields: [{ key: 'polygon', label: 'Area to remove', type: 'polygon' }],
  apply(data, { polygon }) {
    requirePositions(data);
    const inside = insideTest(polygon);
    const result = removeReadings(data, (i) => inside(data.x[i], data.y[i]), 'inside the area');
    const removedNone = result.data.values.length === data.values.length;
    return {
      ...result,
      warnings: removedNone ? ['No reading lies in the excluded area. Draw it again, or remove the step.'] : [],
    };
  },
};

export const excludeRange: StepDefinition<{
  quantity: 'value' | 'elevation';
  low: number | null;
  high: number | null;
}> = {
  label: 'Exclude by value or elevation',
  help: 'Removes readings below the low limit or above the high one. Those between the limits, or on them, stay.',
  fields: [
    {
      key: 'quantity',
      label: 'Quantity',
      type: 'choice',
      choices: [
        { value: 'value', label: 'Value' },
        { value: 'elevation', label: 'Elevation (m)' },
      ],
      default: 'value',
    },
    { key: 'low', label: 'Remove below', type: 'number', automatic: 'No limit' },
    { key: 'high', label: 'Remove above', type: 'number', automatic: 'No limit' },
  ],
  apply(data, { quantity, low, high }) {
    const [least, most] = [low ?? -Infinity, high ?? Infinity];
    if (least > most) throw new InputError('The low limit is above the high one. Swap them.');
    const [column, unit] = quantity === 'value' ? [data.values, unitOf(data)] : [requireElevations(data), 'm'];
    const sides = [low === null ? [] : `below ${low} ${unit}`, high === null ? [] : `above ${high} ${unit}`].flat();
    const which = sides.length > 0 ? `with ${quantity}s ${sides.join(' or ')}` : 'as no limit is set';
    return removeReadings(data, (i) => column[i] < least || column[i] > most, which);
  },
};

export const excludeLines: StepDefinition<{ lines: readonly string[] }> = {
  label: 'Exclude lines',
  help: 'Removes every reading of the named lines.',
  fields: [{ key: 'lines', label: 'Lines to remove', type: 'names' }],
  apply: (data, { lines }) => removeNamed(data, 'line', lines),
};

export const excludeStations: StepDefinition<{ stations: readonly string[] }> = {
  label: 'Exclude stations',
  help: 'Removes every reading of the named stations.',
  fields: [{ key: 'stations', label: 'Stations to remove', type: 'names' }],
  apply: (data, { stations }) => removeNamed(data, 'station', stations),
};
