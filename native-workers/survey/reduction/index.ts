import type { StepType } from '../step';
import { bouguer } from './bouguer';
import { drift } from './drift';
import { freeAir } from './free-air';
import { isostatic } from './isostatic';
import { normalGravity } from './normal-gravity';
import { positions } from './positions';
import { terrain } from './terrain';
import { tide } from './tide';
import { tie } from './tie';

export const REDUCTION_STEPS = {
  positions,
  tide,
  drift,
  tie,
  'normal-gravity': normalGravity,
  'free-air': freeAir,
  bouguer,
  terrain,
  isostatic,
} satisfies Record<string, StepType>;
