import type { DocumentItem } from '../../../src-main/api/records';
import { call, unpack } from '../../app/calls';
import { useOverlay } from '../../app/overlays';
import { project } from '../../app/state';
import { ink } from '../../app/theme';
import { useLatest } from '../../app/use-latest';

/** Simulates a design whenever it or what it borrows changes, and shows it in the views. */
export function useSimulation(item: () => DocumentItem, chosenBody: () => number) {
  const latest = useLatest(
    () => [item().data, project.value?.inputs.map(({ id, data }) => [id, data.arrays, data.steps])],
    async () => {
      const { models, ...view } = await call('design.simulate', { id: item().id });
      const [density, susceptibility] = await Promise.all([
        unpack<'f32'>(models.density),
        unpack<'f32'>(models.susceptibility),
      ]);
      return { ...view, models: { density, susceptibility } };
    },
  );
  useOverlay(() => ({
    paths: latest.value.value?.edges.flatMap((lines, body) =>
      lines.map((points) => ({ points, colour: body === chosenBody() ? ink.value.primary : ink.value.text })),
    ),
  }));
  return latest;
}
