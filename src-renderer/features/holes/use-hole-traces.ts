import type { ProjectState } from '../../../src-main/api/contract';
import { call } from '../../app/calls';
import { useOverlay } from '../../app/overlays';
import { ink } from '../../app/theme';
import { useLoaded } from '../../app/use-loaded';
import { cellView } from '../constraints/cell-view';

/** Draws the project's visible holes in every view, coloured by contrast. Those that are switched off are grey. */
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
  useOverlay(() => ({
    paths: traces.value?.flatMap(({ id, holes }) =>
      holes.map(({ name, used, points, values }) => {
        const isOn = used && project().draft.inputs.includes(id);
        return {
          points,
          values: cellView.value === 'weights' ? undefined : values.density,
          label: isOn ? name : `${name} (off)`,
          colour: isOn ? undefined : ink.value.frame,
        };
      }),
    ),
  }));
}
