import { computed } from 'vue';
import { partsIn, traceLines, wellMarks } from '#main/figures/basement-marks';
import { call, loadArrays } from '#window/state/calls';
import { useOverlay } from '#window/state/overlays';
import { useLoaded, useRequest } from '#window/state/requests';
import { step } from '#window/state/selection';
import { draftInputs, project } from '#window/state/state';
import { useLinkedViews } from '#window/views/data/linked-views';

/** The plan of the next run, if it is for basement, or why there can be none. */
export function useBasementForecast() {
  const { value: plan, fault } = useRequest(
    () => [project.value?.draft, draftInputs.value.map(({ name, data }) => [name, data])],
    async () => (project.value?.draft.seeksBasement ? call('basement.forecast', {}) : undefined),
  );
  return computed(() => ({ plan: plan.value, fault: fault.value }));
}

/** Puts wells, outcrop and faults on the map: the next run's, or in Interpret those of the run in view. */
export function useControlMarks(): void {
  const linked = useLinkedViews();
  const shown = computed(() => {
    const { basement, inputs: own = [] } = linked.primary.dataset;
    const isOfRun = step.value === 'Interpret';
    const next = project.value?.draft.seeksBasement && linked.primary.isInProjectCrs ? draftInputs.value : [];
    const isHidden = (id: number) => project.value?.inputs.some((input) => input.id === id && !input.visible);
    // A run draws its own wells.
    const isDrawn = (id: number) => basement && own.some((input) => input.id === id);
    return (isOfRun ? own : next).filter(({ id, data: { control } }) =>
      control?.role === 'wells'
        ? !isDrawn(id) && !isHidden(id)
        : /outcrop|faults/.test(control?.role ?? '') && !isHidden(id),
    );
  });
  const loaded = useLoaded(
    () => shown.value.map(({ data }) => data.arrays),
    () =>
      Promise.all(
        shown.value.map(async ({ data: { control, arrays, labels } }) => {
          if (control!.role !== 'wells')
            return { role: control!.role, parts: partsIn(await loadArrays(arrays, ['x', 'y', 'part'])), wells: [] };
          const { x, y, reached } = await loadArrays(arrays, ['x', 'y', 'reached']);
          const wells = Array.from(x, (east, i) => ({
            name: labels?.station?.[i] ?? '',
            x: east,
            y: y[i],
            reached: reached[i] === 1,
          }));
          return { role: control!.role, parts: [], wells };
        }),
      ),
  );
  useOverlay(() => ({
    marks: (toPixel) =>
      loaded.value?.map(({ role, parts, wells }) => [traceLines(role, parts, toPixel), wellMarks(wells, toPixel)]),
  }));
}
