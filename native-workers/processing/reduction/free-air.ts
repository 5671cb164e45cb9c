import { requireElevations } from '../quality/requirements';
import type { StepType } from '../step';
import { corrected, describeRange } from './correction';

/** How fast normal gravity falls with height, in mGal/m. */
const GRADIENT = 0.3086;

export const freeAir: StepType<object> = {
  label: 'Free-air correction',
  group: 'Reductions',
  only: 'gz',
  help: `Adds ${GRADIENT} mGal for each metre of elevation, since gravity weakens with height.`,
  fields: [],
  apply(data) {
    const correction = requireElevations(data).map((height) => GRADIENT * height);
    return { data: corrected(data, correction, 1), note: `Added ${describeRange(correction)}, at ${GRADIENT} mGal/m.` };
  },
};
