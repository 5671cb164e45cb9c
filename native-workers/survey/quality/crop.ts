import { InputError } from '#engine/base/input-error';
import { insideTest } from '#engine/geometry/polygon';
import type { FieldValues, StepType } from '../step';
import { removeReadings } from './removal';
import { requirePositions } from './requirements';

interface CropParameters {
  west: number | null;
  east: number | null;
  south: number | null;
  north: number | null;
  polygon: FieldValues['polygon'] | null;
}

export const crop: StepType<CropParameters> = {
  label: 'Crop',
  group: 'Quality control',
  help: 'Keeps the readings that are within the limits and inside the area, if one is drawn.',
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
    const goes = (i: number) => x[i] < west || x[i] > east || y[i] < south || y[i] > north || !inside(x[i], y[i]);
    return removeReadings(data, goes, 'outside the crop');
  },
};
