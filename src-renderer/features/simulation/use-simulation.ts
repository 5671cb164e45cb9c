import { computed, onScopeDispose, ref, watch } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import { COMPONENTS, PROPERTY_NAMES } from '#main/contract/quantities';
import type { DocumentItem } from '#main/contract/records';
import { call, unpack } from '#window/state/calls';
import { propertyModel } from '#window/state/dataset';
import { pickedPoint, useOverlay } from '#window/state/overlays';
import { useRequest } from '#window/state/requests';
import { step } from '#window/state/selection';
import { project, projectPath, whileBusy } from '#window/state/state';
import { ink } from '#window/state/theme';

async function load({ id }: DocumentItem) {
  const view = await call('design.simulate', { id });
  const { stations, readings, mesh, terrain } = view;
  const sensed = PROPERTY_NAMES.filter((name) =>
    readings.some(({ component }) => COMPONENTS[component].property === name),
  );
  const models = await Promise.all(
    sensed.map(async (name) => propertyModel(name, mesh, await unpack<'f32'>(view.models[name]))),
  );
  const surveys = readings.map(({ component, values, exact, deviations }, file) => ({
    name: COMPONENTS[component].label,
    file,
    component,
    stations: { ...stations, observed: values, predicted: exact, sd: deviations },
  }));
  return { ...view, dataset: { mesh, terrain, models, surveys } };
}

/** Simulates a design whenever it, or a survey or terrain that it uses, changes, and shows it in the views. */
export function useSimulation(item: () => DocumentItem, chosenBody: () => number) {
  const latest = useRequest(
    () => [item().data, project.value?.inputs.map(({ id, data }) => [id, data.arrays, data.steps])],
    () => load(item()),
    { isSerial: true },
  );
  const simulation = latest.value;
  const title = computed(() => item().name);
  const dataset = computed(() => ({ title: title.value, ...simulation.value?.dataset }));
  useOverlay(() => ({
    dataset: dataset.value,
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

const chosenId = ref<number>();
watch(projectPath, () => (chosenId.value = undefined));

/** The design that is being worked on: the one chosen, else the latest. */
export const openDesign = computed(() => {
  const designs = project.value?.documents.filter(({ kind }) => kind === 'design') ?? [];
  return step.value === 'Simulate' ? (designs.find(({ id }) => id === chosenId.value) ?? designs.at(-1)) : undefined;
});

export function showDesign(id: number): void {
  [chosenId.value, step.value] = [id, 'Simulate'];
}

export const addDesign = async () => showDesign(await whileBusy('Making a design', () => call('design.create', {})));
