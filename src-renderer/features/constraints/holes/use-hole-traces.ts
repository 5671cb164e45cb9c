import { ref, watchEffect } from 'vue';
import type { ProjectState } from '#main/contract/contract';
import { PROPERTIES, PROPERTY_NAMES, type PropertyName } from '#main/contract/quantities';
import { call } from '#window/state/calls';
import { useOverlay } from '#window/state/overlays';
import { useLoaded } from '#window/state/requests';
import { shownRun, step } from '#window/state/selection';
import { ink } from '#window/state/theme';
import { useLinkedViews } from '#window/views/data/linked-views';
import { cellView, nextProperties } from '../properties';

/** Draws the project's visible holes in every view, coloured by the property in view. Those that are switched off are grey. */
export function useHoleTraces(project: () => ProjectState): void {
  const sets = () => project().inputs.filter(({ data, visible }) => data.kind === 'holes' && visible);
  const traces = useLoaded(
    // The background density follows from the settings and the surveys' steps.
    () => [
      sets().map(({ id, data }) => [id, data.arrays, data.holes!.use]),
      project().draft,
      project().inputs.map(({ data }) => data.steps),
    ],
    () => Promise.all(sets().map(async ({ id }) => ({ id, holes: await call('holes.traces', { id }) }))),
  );
  // What is in view follows from the overlays, so it is copied and not computed.
  const linked = useLinkedViews();
  const property = ref<PropertyName>('density');
  watchEffect(() => {
    const unit = linked.primary.model?.legend.unit;
    property.value = PROPERTY_NAMES.find((name) => PROPERTIES[name].unit === unit) ?? nextProperties.value[0];
  });
  /** The inputs of the run that is being interpreted, or else of the next. */
  const usedIds = () =>
    step.value === 'Interpret' && shownRun.value ? shownRun.value.inputs.map(({ id }) => id) : project().draft.inputs;
  useOverlay(() => ({
    isOfInputs: true,
    paths: traces.value?.flatMap(({ id, holes }) =>
      holes.map(({ name, used, points, values }) => {
        const isOn = used && usedIds().includes(id);
        return {
          points,
          values: cellView.value === 'weights' ? undefined : values[property.value],
          property: property.value,
          label: isOn ? name : `${name} (off)`,
          colour: isOn ? undefined : ink.value.text,
        };
      }),
    ),
  }));
}
