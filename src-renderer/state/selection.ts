import { computed, ref, watch } from 'vue';
import type { ItemRef } from '#main/contract/contract';
import type { InputKind } from '#main/contract/imports';
import { dropError, project, projectPath } from './state';

export const STEPS = ['Data', 'Mesh', 'Constraints', 'Invert', 'Interpret', 'Profile', 'Report', 'Simulate'] as const;
export type Step = (typeof STEPS)[number];

export const KINDS: Readonly<Record<InputKind, { label: string; group: string; step: Step }>> = {
  survey: { label: 'Survey', group: 'Surveys', step: 'Data' },
  terrain: { label: 'Terrain', group: 'Terrain', step: 'Mesh' },
  mesh: { label: 'Mesh', group: 'Meshes', step: 'Mesh' },
  holes: { label: 'Drill holes', group: 'Drill holes', step: 'Constraints' },
  region: { label: 'Region', group: 'Regions', step: 'Constraints' },
  constraint: { label: 'Cell constraints', group: 'Cell constraints', step: 'Constraints' },
  control: { label: 'Wells or other control', group: 'Basement control', step: 'Invert' },
};

export const step = ref<Step>('Invert');
/** The views show a model that follows the form, in place of any run. */
export const isLive = ref(false);
/** The form for quick depths and fitted bodies is open, on this survey. */
export const estimating = ref<{ readonly survey?: number }>();
const inputId = ref<number>();
const documentId = ref<number>();
/** Null shows the next run's inputs, and undefined the latest run. */
const runId = ref<number | null>();

export const selectedInput = computed(() =>
  project.value?.inputs.find(({ id, data }) => id === inputId.value && KINDS[data.kind].step === step.value),
);

/** A map layer, another program's model, quick depths or a fitted body, which the views then show. */
export const selectedDocument = computed(() =>
  step.value === 'Interpret' ? project.value?.documents.find(({ id }) => id === documentId.value) : undefined,
);

export const shownRun = computed(() => {
  if (runId.value === null) return undefined;
  const runs = project.value?.runs ?? [];
  const latest = runs.find(({ status }) => status === 'running') ?? runs.findLast(({ status }) => status !== 'queued');
  return runs.find(({ id }) => id === runId.value) ?? latest ?? runs.at(-1);
});

export function select({ type, id }: ItemRef): void {
  const input = type === 'input' ? project.value?.inputs.find((candidate) => candidate.id === id) : undefined;
  step.value = input ? KINDS[input.data.kind].step : 'Interpret';
  estimating.value = undefined;
  documentId.value = type === 'document' ? id : undefined;
  if (type === 'run') runId.value = id;
  if (input) inputId.value = id;
  else isLive.value = false;
}

/** For when the user starts to work on the run in view, so that the next to end does not take its place. */
export function keepSelection(): void {
  if (runId.value === undefined) runId.value = shownRun.value?.id;
}

export function followLatestRun(): void {
  runId.value = documentId.value = estimating.value = undefined;
}

export function showNextRun(): void {
  runId.value = null;
  step.value = 'Invert';
}

watch(
  projectPath,
  () => {
    inputId.value = runId.value = documentId.value = undefined;
    isLive.value = false;
    step.value = project.value?.runs.length ? 'Interpret' : 'Invert';
  },
  { flush: 'sync' },
);
watch(step, dropError, { flush: 'sync' });
watch([step, projectPath], () => (estimating.value = undefined), { flush: 'sync' });
