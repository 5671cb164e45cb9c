import { ref } from 'vue';
import type { Argument } from '#main/contract/contract';
import { call } from './calls';
import { prompt } from './dialogs';
import { fieldsSaved } from './pending-fields';
import { ignoringRepeats } from './requests';
import { followLatestRun, isLive, step } from './selection';

export const isSweeping = ref(false);

async function queueRuns(sweep?: Argument<'run.start'>['sweep']): Promise<void> {
  await call('run.start', { sweep });
  isLive.value = false;
  followLatestRun();
  step.value = 'Interpret';
}

async function askAndQueue(sweep?: Argument<'run.start'>['sweep']): Promise<void> {
  // A field submits its text when it loses the focus.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  await fieldsSaved();
  const height = sweep?.clearance
    ? undefined
    : (await call('run.forecast', {}).catch(() => undefined))?.estimatedHeight;
  if (height === undefined) return queueRuns(sweep);
  prompt.value = {
    title: 'Flying height',
    text: `This survey appears to be airborne, and has no terrain model or altimeter channel. Its line spacing and its shortest wavelengths suggest a terrain clearance of ${height} m. Enter 0 for a ground survey.`,
    label: 'Flying height above the ground, m',
    name: String(height),
    action: 'Invert',
    async accept(clearance) {
      await call('draft.update', { settings: { clearance } });
      await queueRuns(sweep);
    },
  };
}

export const startRuns = ignoringRepeats(askAndQueue);
