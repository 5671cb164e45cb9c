// The run that the Trust tab is about, with its findings and its bodies.
import { createInjectionState } from '@vueuse/core';
import { computed, reactive, ref } from 'vue';
import { appraisalsIn, realizationsOf, type AppraisalKey } from '#main/contract/appraisals';
import { PROPERTIES, type PropertyName } from '#main/contract/quantities';
import type { RunItem } from '#main/contract/records';
import { call } from '#window/state/calls';
import { fieldsSaved } from '#window/state/pending-fields';
import { ignoringRepeats, useLoaded } from '#window/state/requests';
import { select, shownRun } from '#window/state/selection';
import { appraisalsOf, findingsKey, project } from '#window/state/state';
import { useLinkedViews } from '#window/views/data/linked-views';

/** The views stay on the run, which gains the findings when they come. */
export const startAppraisal = ignoringRepeats(
  async (run: RunItem, property: PropertyName, settings: Record<string, unknown>) => {
    await fieldsSaved();
    select({ type: 'run', id: run.id });
    await call('trust.start', { run: run.id, settings: { ...settings, appraise: property } });
  },
);

export const isUnderWay = (run: RunItem | undefined, ...keys: AppraisalKey[]) =>
  appraisalsOf(run).some(
    ({ id, status, settings }) =>
      (status === 'running' || (status === 'queued' && !project.value!.resumable.includes(id))) &&
      appraisalsIn(settings).some((key) => keys.includes(key)),
  );

function appraisedOf() {
  const { bodies } = useLinkedViews();
  const run = computed(() => (shownRun.value?.status === 'done' ? shownRun.value : undefined));
  const loaded = useLoaded(
    () => [run.value?.id, findingsKey(run.value)],
    async () => {
      const id = run.value?.id;
      return id === undefined ? undefined : { id, result: (await call('run.details', { id })).result! };
    },
  );
  const result = computed(() => (loaded.value?.id === run.value?.id ? loaded.value?.result : undefined));
  const property = computed(() => bodies.property ?? 'density');
  return reactive({
    run,
    result,
    isReady: computed(() => Boolean(result.value && bodies.found)),
    property,
    /** The main body's cut-off. */
    cutOff: computed(() => bodies.found?.cutOff ?? 0),
    unit: computed(() => PROPERTIES[property.value].unit),
    trust: computed(() => result.value?.trust),
    spread: computed(() => realizationsOf(result.value?.trust, property.value)),
    bodies: computed(() => bodies.found?.bodies ?? []),
    start: (settings: Record<string, unknown>) => startAppraisal(run.value!, property.value, settings),
    isUnderWay: (...keys: AppraisalKey[]) => isUnderWay(run.value, ...keys),
  });
}

const [provideAppraised, injectAppraised] = createInjectionState(appraisedOf);
export { provideAppraised };
export const useAppraised = () => injectAppraised()!;

export const PAGES = ['Ensemble', 'Posterior', 'Depth', 'Body test', 'Recovery', 'Holes'] as const;

export const trustPage = ref<(typeof PAGES)[number]>('Ensemble');
