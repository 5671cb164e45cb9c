import { ref } from 'vue';
import type { Argument } from '#main/contract/contract';
import { call } from './calls';
import { prompt } from './dialogs';
import { fieldsSaved } from './pending-fields';
import { ignoringRepeats } from './requests';
import { followLatestRun, isLive, step } from './selection';
import { project } from './state';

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
  const { seeksBasement, basement } = project.value?.draft ?? {};
  // A level top says where the ground is.
  const height =
    sweep?.clearance || (seeksBasement && (basement?.top ?? null) !== null)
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

export async function seekBasement(isSought = true): Promise<void> {
  await call('basement.update', { isSought });
  step.value = 'Invert';
}

export const startRuns = ignoringRepeats(askAndQueue);
