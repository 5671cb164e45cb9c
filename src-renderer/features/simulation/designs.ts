import { watch } from 'vue';
import { project } from '#window/state/state';
import { chosenId } from './use-simulation';

watch(
  () => project.value?.path,
  () => (chosenId.value = undefined),
);
