import { ref } from 'vue';
import type { Argument } from '../../../src-main/api/contract';
import { call } from '../../app/calls';
import { followLatestRun, step } from '../../app/selection';
import { isLive } from '../live/live';

export const isSweeping = ref(false);

export async function startRuns(sweep?: Argument<'run.start'>['sweep']): Promise<void> {
  // A field hands in its text when it loses the focus.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  await call('run.start', { sweep });
  isLive.value = false;
  followLatestRun();
  step.value = 'Interpret';
}
