import type { StepType } from '../step';
import { diurnal } from './diurnal';
import { mainField } from './main-field';
import { pole } from './pole';

export const MAGNETIC_STEPS = { diurnal, igrf: mainField, pole } satisfies Record<string, StepType>;
