import { ref, watchEffect } from 'vue';
import type { ProjectState } from '../../../src-main/api/contract';
import { PROPERTIES, PROPERTY_NAMES, type PropertyName } from '../../../src-main/api/quantities';
import { call } from '../../app/calls';
import { useOverlay } from '../../app/overlays';
import { ink } from '../../app/theme';
import { useLoaded } from '../../app/use-loaded';
import { cellView } from '../constraints/cell-view';
import { nextProperties } from '../constraints/properties';
import { useLook } from '../views/use-look';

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
  const look = useLook();
  const property = ref<PropertyName>('density');
  watchEffect(() => {
    const unit = look.lead.model?.legend.unit;
    property.value = PROPERTY_NAMES.find((name) => PROPERTIES[name].unit === unit) ?? nextProperties.value[0];
  });
  useOverlay(() => ({
    paths: traces.value?.flatMap(({ id, holes }) =>
      holes.map(({ name, used, points, values }) => {
        const isOn = used && project().draft.inputs.includes(id);
        return {
          points,
          values: cellView.value === 'weights' ? undefined : values[property.value],
          property: property.value,
          label: isOn ? name : `${name} (off)`,
          colour: isOn ? undefined : ink.value.frame,
        };
      }),
    ),
  }));
}
