import { computed } from 'vue';
import type { Mesh } from '#engine/geometry/mesh';
import type { ProjectState } from '#main/contract/contract';
import { differenceOf } from '#main/figures/model-values';
import { display } from '#window/state/display';
import type { Shown, ShownModel } from '#window/state/shown';
import { provideLook } from './use-look';
import { useShown } from './use-shown';
import { useSubject } from './use-subject';

/** What the views draw: one thing, or two side by side. Only the same property of two runs is compared. */
export function useSubjects(project: () => ProjectState, plannedMesh: () => Mesh | undefined) {
  const { shown, other } = useShown(project, plannedMesh);
  const [model, otherModel] = [computed(() => shown.value.model), computed(() => other.value?.model)];
  const isAsked = computed(() => Boolean(display.comparison && model.value?.name && otherModel.value));
  const isCompared = computed(() => isAsked.value && model.value!.name === otherModel.value!.name);
  const difference = computed((): ShownModel | undefined => {
    if (!isCompared.value || display.comparison?.mode !== 'difference') return undefined;
    const { mesh, legend, property } = model.value!;
    const values = differenceOf(model.value!, otherModel.value!);
    return { mesh, values, property, legend: { title: 'Difference', unit: legend.unit } };
  });
  const lead = useSubject((): Shown => {
    const { title, caution } = shown.value;
    if (difference.value)
      return { ...shown.value, title: `${title} minus ${other.value!.title}`, model: difference.value };
    if (isCompared.value || !isAsked.value) return shown.value;
    const lack = `${other.value!.title} has no ${model.value!.legend.title.toLowerCase()} to compare`;
    return { ...shown.value, caution: caution ?? lack };
  });
  const second = useSubject(() => other.value ?? { title: '' }, lead);
  const subjects = computed(() => (isCompared.value && !difference.value ? [lead, second] : [lead]));
  provideLook(() => subjects.value);
  return subjects;
}
