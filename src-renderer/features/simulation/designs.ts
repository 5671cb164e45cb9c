import { computed, ref, watch } from 'vue';
import { call } from '#window/state/calls';
import { step } from '#window/state/selection';
import { project, whileBusy } from '#window/state/state';

const chosenId = ref<number>();
watch(
  () => project.value?.path,
  () => (chosenId.value = undefined),
);

/** The design that is being worked on: the one chosen, else the latest. */
export const openDesign = computed(() => {
  const designs = project.value?.documents.filter(({ kind }) => kind === 'design') ?? [];
  return step.value === 'Simulate' ? (designs.find(({ id }) => id === chosenId.value) ?? designs.at(-1)) : undefined;
});

export function showDesign(id: number): void {
  [chosenId.value, step.value] = [id, 'Simulate'];
}

export const addDesign = async () => showDesign(await whileBusy('Making a design', () => call('design.create', {})));
