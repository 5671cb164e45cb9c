import type { StepType } from '../step';
import { removeNamed } from './removal';

export const excludeLines: StepType<{ lines: readonly string[] }> = {
  label: 'Exclude lines',
  group: 'Quality control',
  help: 'Removes every reading of the named lines.',
  fields: [{ key: 'lines', label: 'Lines to remove', type: 'names' }],
  apply: (data, { lines }) => removeNamed(data, 'line', lines),
};
