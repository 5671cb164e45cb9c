import type { StepType } from '../step';
import { removeReadings } from './removal';
import { requireLabels, requirePositions } from './requirements';

export const thinLines: StepType<{ spacing: number }> = {
  label: 'Thin along lines',
  group: 'Quality control',
  help: 'Keeps the first reading of each line, then each one that is at least this far from the last one kept.',
  fields: [{ key: 'spacing', label: 'Least spacing', type: 'number', unit: 'm', min: 0 }],
  apply(data, { spacing }) {
    requirePositions(data);
    const { x, y } = data;
    const z = data.placement === 'borehole' ? data.z : new Float64Array(x.length);
    const lastKept = new Map<number, number>();
    const tooClose = requireLabels(data, 'line').indices.map((line, i) => {
      const last = lastKept.get(line);
      if (last !== undefined && Math.hypot(x[i] - x[last], y[i] - y[last], z[i] - z[last]) < spacing - 1e-6) return 1;
      lastKept.set(line, i);
      return 0;
    });
    return removeReadings(data, (i) => tooClose[i] === 1, `to leave at least ${spacing} m between them along lines`);
  },
};
