import { requireElevations } from '../quality/requirements';
import type { StepType } from '../step';
import { corrected, describeRange } from './correction';
import { DENSITY_FIELD, SLAB_ATTRACTION } from './rock';

export const bouguer: StepType<{ density: number }> = {
  label: 'Bouguer slab',
  group: 'Reductions',
  only: 'gz',
  aboveGround: true,
  help:
    'Subtracts the pull of a flat slab of rock from elevation zero up to each station: 0.112 mGal/m at 2.67 g/cm³. ' +
    'For airborne readings, follow it with the terrain correction, which takes out the air in the slab.',
  fields: [DENSITY_FIELD],
  apply(data, { density }) {
    const slab = requireElevations(data).map((height) => SLAB_ATTRACTION * density * height);
    return { data: corrected(data, slab, -1), note: `Subtracted ${describeRange(slab)} for rock of ${density} g/cm³.` };
  },
};
