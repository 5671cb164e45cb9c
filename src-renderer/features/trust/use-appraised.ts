// The run that the Trust tab is about, with its findings and its bodies.
import { computed, inject, provide, reactive, ref, watchEffect, type InjectionKey } from 'vue';
import { appraisalsIn, appraisalsOf, spreadModelsOf, type AppraisalKey } from '../../../src-main/api/appraisals';
import { bodyNotesOf } from '../../../src-main/api/body-notes';
import type { ProjectState } from '../../../src-main/api/contract';
import { PROPERTIES, type PropertyName } from '../../../src-main/api/quantities';
import type { RunItem } from '../../../src-main/api/records';
import { call } from '../../app/calls';
import { select, shownRun } from '../../app/selection';
import { useLatest } from '../../app/use-latest';
import { useLoaded } from '../../app/use-loaded';
import { useLook } from '../views/use-look';

/** The views stay on the run, which gains the findings when they come. */
export async function startAppraisal(run: RunItem, property: PropertyName, settings: Record<string, unknown>) {
  select({ type: 'run', id: run.id });
  await call('trust.start', { run: run.id, settings: { ...settings, appraise: property } });
}

export const isUnderWay = ({ runs, resumable }: ProjectState, ...keys: AppraisalKey[]) =>
  runs.some(
    ({ id, status, settings }) =>
      (status === 'running' || (status === 'queued' && !resumable.includes(id))) &&
      appraisalsIn(settings).some((key) => keys.includes(key)),
  );

function appraisedOf(project: () => ProjectState) {
  const look = useLook();
  const run = computed(() => (shownRun.value?.status === 'done' ? shownRun.value : undefined));
  const loaded = useLoaded(
    () => [run.value?.id, appraisalsOf(project().runs, run.value).map(({ id }) => id)],
    async () => {
      const id = run.value?.id;
      return id === undefined ? undefined : { id, result: (await call('run.details', { id })).result! };
    },
  );
  const result = computed(() => (loaded.value?.id === run.value?.id ? loaded.value?.result : undefined));

  // As in the Bodies tab. They stay as they were while another model stands in the views.
  const [property, cutOff, sharedCutOff] = [ref<PropertyName>('density'), ref(0), ref<number>()];
  watchEffect(() => {
    const {
      inverted,
      invertedRange: [low, high],
    } = look.lead;
    if (!inverted?.property) return;
    property.value = inverted.property;
    cutOff.value = look.cutOffFor(look.bodySigns.length === 1 ? look.bodySigns[0] : high >= -low ? 1 : -1);
    sharedCutOff.value = look.hasOwnCutOffs ? undefined : cutOff.value;
  });

  const isReady = computed(() =>
    Boolean(cutOff.value && result.value?.properties.some(({ name }) => name === property.value)),
  );
  const { value: found } = useLatest(
    () => [
      isReady.value,
      result.value?.trust?.findings,
      run.value?.id,
      property.value,
      sharedCutOff.value,
      run.value && bodyNotesOf(project().documents, run.value.id).notes,
    ],
    async () =>
      isReady.value
        ? call('bodies.find', { run: run.value!.id, property: property.value, cutOff: sharedCutOff.value })
        : undefined,
  );
  return reactive({
    run,
    result,
    isReady,
    property,
    /** That of the views, and the same unless each body has its own. */
    cutOff,
    sharedCutOff,
    unit: computed(() => PROPERTIES[property.value].unit),
    trust: computed(() => result.value?.trust),
    spread: computed(() => spreadModelsOf(result.value?.trust, property.value)),
    bodies: computed(() => found.value?.bodies ?? []),
    start: (settings: Record<string, unknown>) => startAppraisal(run.value!, property.value, settings),
    isUnderWay: (...keys: AppraisalKey[]) => isUnderWay(project(), ...keys),
  });
}

const KEY: InjectionKey<ReturnType<typeof appraisedOf>> = Symbol('appraised');

export function provideAppraised(project: () => ProjectState) {
  const appraised = appraisedOf(project);
  provide(KEY, appraised);
  return appraised;
}

export const useAppraised = () => inject(KEY)!;
