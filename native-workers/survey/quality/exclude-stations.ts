import type { StepType } from '../step';
import { removeNamed } from './removal';

export const excludeStations: StepType<{ stations: readonly string[] }> = {
  label: 'Exclude stations',
  group: 'Quality control',
  help: 'Removes every reading of the named stations.',
  fields: [{ key: 'stations', label: 'Stations to remove', type: 'names' }],
  apply: (data, { stations }) => removeNamed(data, 'station', stations),
};
