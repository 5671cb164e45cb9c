import { computed } from 'vue';
import { COMPONENTS, PROPERTY_NAMES } from '../../../src-main/api/quantities';
import type { DocumentItem } from '../../../src-main/api/records';
import { call, unpack } from '../../app/calls';
import { useOverlay } from '../../app/overlays';
import { project } from '../../app/state';
import { ink } from '../../app/theme';
import { useLatest } from '../../app/use-latest';
import { plainModel } from '../views/shown';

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
      lines.map((points) => ({ points, colour: body === chosenBody() ? ink.value.primary : ink.value.text })),
    ),
  }));
  return latest;
}
