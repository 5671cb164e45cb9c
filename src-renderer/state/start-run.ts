import { ref } from 'vue';
import type { Argument } from '#main/contract/contract';
import { call } from './calls';
import { once } from './once';
import { fieldsSaved } from './pending-fields';
import { prompt } from './prompt';
import { followLatestRun, isLive, step } from './selection';

export const isSweeping = ref(false);

async function queueRuns(sweep?: Argument<'run.start'>['sweep']): Promise<void> {
  await call('run.start', { sweep });
  isLive.value = false;
  followLatestRun();
  step.value = 'Interpret';
}

async function askAndQueue(sweep?: Argument<'run.start'>['sweep']): Promise<void> {
  // A field hands in its text when it loses the focus.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  await fieldsSaved();
  const height = sweep?.clearance
    ? undefined
    : (await call('run.forecast', {}).catch(() => undefined))?.estimatedHeight;
  if (height === undefined) return queueRuns(sweep);
  prompt.value = {
    title: 'How high was it flown?',
    text: `This survey is airborne, and there is no terrain or altimeter to say where the ground is. Its line spacing and its sharpest anomalies suggest ${height} m. Give 0 if it was read on the ground.`,
    label: 'Flying height above the ground, m',
    name: String(height),
    action: 'Invert',
    async accept(clearance) {
      await call('draft.update', { settings: { clearance } });
      await queueRuns(sweep);
    },
  };
}

export const startRuns = once(askAndQueue);
