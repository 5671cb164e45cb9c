import { insideTest } from '#engine/geometry/polygon';
import type { FieldValues, StepType } from '../step';
import { removeReadings } from './removal';
import { requirePositions } from './requirements';

export const excludeArea: StepType<{ polygon: FieldValues['polygon'] }> = {
  label: 'Exclude an area',
  group: 'Quality control',
  help: 'Removes the readings inside an area drawn on the map.',
  fields: [{ key: 'polygon', label: 'Area to remove', type: 'polygon' }],
  apply(data, { polygon }) {
    requirePositions(data);
    const inside = insideTest(polygon);
    const result = removeReadings(data, (i) => inside(data.x[i], data.y[i]), 'inside the area');
    const isIdle = result.data.values.length === data.values.length;
    return {
      ...result,
      warnings: isIdle ? ['No reading lies in the excluded area. Draw it again, or remove the step.'] : [],
    };
  },
};
