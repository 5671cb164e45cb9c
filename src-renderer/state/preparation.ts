// The survey that is being prepared, shared by the list of steps and the maps.
import { computed, ref, watch } from 'vue';
import { COMPONENTS, type Component } from '#main/contract/quantities';
import type { Step } from '#main/contract/records';
import { componentsOf, runFactsOf } from '#main/contract/survey-facts';
import { call } from './calls';
import { sketch } from './overlays';
import { saving } from './pending-fields';
import { useLoaded } from './requests';
import { selectedInput, step } from './selection';
import { info, project } from './state';

export const survey = computed(() => {
  const surveys = project.value?.inputs.filter(({ data }) => data.kind === 'survey') ?? [];
  return step.value === 'Data'
    ? (selectedInput.value ?? surveys.find(({ id }) => project.value!.draft.inputs.includes(id)) ?? surveys[0])
    : undefined;
});
export const steps = computed(() => survey.value?.data.steps ?? []);
export const components = computed(() => (survey.value ? componentsOf(survey.value.data) : []));

const picked = ref<Component>();
/** The one that the maps and the table show. */
export const chosenComponent = computed({
  get: () => components.value.find((one) => one === picked.value) ?? components.value.at(0) ?? 'gz',
  set: (one) => (picked.value = one),
});
export const unit = computed((): string => COMPONENTS[chosenComponent.value].unit);

const opened = ref<number>();
/** The step whose before and after are shown. With none, they are of all the steps together. */
export const chosenStep = computed({
  get: () => (opened.value! < steps.value.length ? opened.value : undefined),
  set: (index) => (opened.value = index),
});
/** An index into the readings after that step. */
export const chosenReading = ref<number>();

/** A key that changes whenever the prepared readings could. */
export const version = computed(() => {
  const used = project.value?.inputs.filter(
    ({ id }) => id === survey.value?.id || project.value!.draft.inputs.includes(id),
  );
  return JSON.stringify(
    survey.value && [
      survey.value.id,
      chosenStep.value,
      chosenComponent.value,
      used?.map(({ data }) => [data.arrays, data.steps, data.component, runFactsOf(data)]),
    ],
  );
});

const loaded = useLoaded(version, async () => {
  const asked = survey.value && { id: survey.value.id, step: chosenStep.value, component: chosenComponent.value };
  return asked && { version: version.value, ...asked, ...(await call('steps.show', asked)) };
});
/** The last result for this survey stays until the next comes, and says which step and component it is of. */
export const preparation = computed(() => (loaded.value?.id === survey.value?.id ? loaded.value : undefined));
export const isPreparing = computed(() => preparation.value?.version !== version.value);
watch(preparation, () => (chosenReading.value = undefined));
watch(
  () => survey.value?.id,
  () => (opened.value = undefined),
);

export const typeOf = ({ type }: Step) => info.value!.stepTypes.find((known) => known.type === type);
export const labelOf = (one: Step) => typeOf(one)?.label ?? one.type;

/** Edits wait their turn, since each starts from what the last one left. */
let editing: Promise<unknown> = Promise.resolve();
export function editSteps(label: string, change: (steps: readonly Step[]) => readonly Step[]): Promise<unknown> {
  const { id } = survey.value!;
  const edit = () =>
    call('steps.set', {
      id,
      label,
      steps: [...change(project.value!.inputs.find((input) => input.id === id)?.data.steps ?? [])],
    });
  return saving((editing = editing.then(edit, edit)));
}

export async function addSteps(...added: Step[]): Promise<void> {
  const at = (chosenStep.value ?? steps.value.length - 1) + 1;
  await editSteps(`Add ${added.map(labelOf).join(', ')}`, (list) => list.toSpliced(at, 0, ...added));
  opened.value = at + added.length - 1;
}

export async function drawArea(hint: string): Promise<number[][] | undefined> {
  const drawn = await sketch({ shape: 'stroke', views: ['map'], hint });
  return drawn && drawn.points.length >= 3
    ? drawn.points.map(([east, north]) => [east, north].map((metres) => Math.round(100 * metres) / 100))
    : undefined;
}

export async function lasso(type: 'exclude-area' | 'crop'): Promise<void> {
  const polygon = await drawArea(`Drag around the readings to ${type === 'crop' ? 'keep' : 'exclude'}.`);
  if (polygon) await addSteps({ type, polygon });
}
