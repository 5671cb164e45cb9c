import { computed, onScopeDispose, watch } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import { COMPONENTS, PROPERTY_NAMES } from '#main/contract/quantities';
import type { DocumentItem } from '#main/contract/records';
import { call, unpack } from '#window/state/calls';
import { pickedPoint, useOverlay } from '#window/state/overlays';
import { plainModel } from '#window/state/shown';
import { project } from '#window/state/state';
import { ink } from '#window/state/theme';
import { useLatest } from '#window/state/use-latest';

async function load({ id }: DocumentItem) {
  const view = await call('design.simulate', { id });
  const { stations, readings, mesh, terrain } = view;
  const sensed = PROPERTY_NAMES.filter((name) =>
    readings.some(({ component }) => COMPONENTS[component].property === name),
  );
  const models = await Promise.all(
    sensed.map(async (name) => plainModel(name, mesh, await unpack<'f32'>(view.models[name]))),
  );
  const surveys = readings.map(({ component, values, exact, deviations }, file) => ({
    name: COMPONENTS[component].label,
    file,
    component,
    stations: { ...stations, observed: values, predicted: exact, sd: deviations },
  }));
  return { ...view, shown: { mesh, terrain, models, surveys } };
}

/** Simulates a design whenever it or what it borrows changes, and shows it in the views. */
export function useSimulation(item: () => DocumentItem, chosenBody: () => number) {
  const latest = useLatest(
    () => [item().data, project.value?.inputs.map(({ id, data }) => [id, data.arrays, data.steps])],
    () => load(item()),
  );
  const simulation = latest.value;
  const title = computed(() => item().name);
  const shown = computed(() => ({ title: title.value, ...simulation.value?.shown }));
  useOverlay(() => ({
    shown: shown.value,
    paths: simulation.value?.edges.flatMap((lines, body) =>
      lines.map((points) => ({ points, colour: body === chosenBody() ? ink.value.warning : ink.value.text })),
    ),
  }));

  // The section and slices pass through the chosen body, and follow it when it moves.
  const middle = computed(() => {
    const points = simulation.value?.edges[chosenBody()]?.flat();
    if (!points) return undefined;
    const along = (axis: number) => rangeOf(points.map((point) => point[axis])).reduce((low, high) => (low + high) / 2);
    return [along(0), along(1), along(2)] as const;
  });
  watch(
    () => String(middle.value),
    () => middle.value && (pickedPoint.value = middle.value),
  );
  onScopeDispose(() => (pickedPoint.value = undefined));
  return latest;
}
