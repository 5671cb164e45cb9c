import { computed, watch, type ComputedRef } from 'vue';
import type { Mesh } from '../../../native-workers/geometry/mesh';
import type { ProjectState } from '../../../src-main/api/contract';
import type { RunInput, RunItem } from '../../../src-main/api/records';
import { fromLevels } from '../../../src-main/figures/levels';
import { call, loadArrays, unpack } from '../../app/calls';
import { overlays } from '../../app/overlays';
import { selectedDocument, selectedInput, shownRun } from '../../app/selection';
import { progress } from '../../app/state';
import { useLoaded } from '../../app/use-loaded';
import { liveShown } from '../live/live';
import { standingOf } from '../runs/run-text';
import { display, shownIteration } from './display';
import { joined, loadOtherModel, loadRun, type Shown, type ShownModel, type Stations } from './shown';

function cautionOn(run?: RunItem): string | undefined {
  if (!run) return 'Press Invert to fill this mesh';
  if (!run.visible) return 'This run is hidden';
  if (run.status === 'running' || run.summary?.converged) return undefined;
  return run.summary ? 'This model does not fit the data' : `${standingOf(run).word}: no finished model`;
}

/** The running run's latest iteration. */
function useRunningModel() {
  let last: { run: number; model: ShownModel } | undefined;
  return useLoaded(
    () => [progress.value?.run, progress.value?.snapshot],
    async () => {
      const { run, mesh, snapshot, arrays } = progress.value ?? {};
      if (run && mesh && snapshot && arrays)
        last = {
          run,
          model: { mesh, values: fromLevels(await unpack<'u8'>(arrays[snapshot.levels]), snapshot.range) },
        };
      return last;
    },
  );
}

async function preparedStations(surveys: readonly RunInput[]): Promise<Stations | undefined> {
  const prepared = await Promise.all(surveys.map(({ id }) => call('steps.show', { id })));
  return joined(
    prepared.flatMap(({ after: { x, y, z, values } }) => (Number.isNaN(x[0]) ? [] : [{ x, y, z, observed: values }])),
  );
}

/** The shown run, or else the inputs of the next one. Hidden items are left out. */
function useRunShown(project: () => ProjectState, plannedMesh: () => Mesh | undefined): ComputedRef<Shown> {
  const stored = useLoaded(
    () => [shownRun.value?.id, shownRun.value?.status],
    async () => shownRun.value && loadRun(shownRun.value.id),
  );
  const earlier = useLoaded(
    () => [stored.value?.id, shownIteration.value],
    async () => stored.value?.modelAt(shownIteration.value),
  );
  watch(
    () => shownRun.value?.id,
    () => (shownIteration.value = undefined),
  );
  const running = useRunningModel();

  const isShown = ({ id }: { id: number }) => !project().inputs.some((input) => input.id === id && !input.visible);
  const drafted = (kind: string) =>
    project().inputs.filter(({ id, data }) => data.kind === kind && project().draft.inputs.includes(id));
  const used = (kind: string) =>
    shownRun.value && stored.value ? stored.value.inputs.filter(({ data }) => data.kind === kind) : drafted(kind);
  const terrainInput = () =>
    (selectedInput.value?.data.kind === 'terrain' ? [selectedInput.value] : used('terrain')).find(isShown);
  const terrain = useLoaded(
    () => terrainInput()?.data.arrays,
    async () => terrainInput() && loadArrays(terrainInput()!.data.arrays, ['x', 'y', 'z']),
  );

  const finished = computed(() => (shownRun.value ? stored.value?.surveys : undefined));
  const hiddenSurveys = computed(() =>
    used('survey')
      .map((input) => Number(!isShown(input)))
      .join(''),
  );
  const fitted = computed(
    () => finished.value && joined(finished.value.filter((_, i) => hiddenSurveys.value[i] !== '1')),
  );
  const wanted = () => (shownRun.value?.status === 'done' ? [] : drafted('survey').filter(isShown));
  const prepared = useLoaded(
    () => wanted().map(({ id, data }) => [id, data.arrays, data.steps, project().draft.inputs]),
    () => preparedStations(wanted()),
  );

  return computed(() => {
    const run = shownRun.value;
    const now = progress.value?.run === run?.id ? progress.value : undefined;
    const iterating =
      running.value?.run === run?.id && stored.value?.settings === undefined ? running.value?.model : undefined;
    // The last run stays in view until the next has loaded.
    const own = run && stored.value;
    const model = (shownIteration.value && earlier.value) || iterating || own?.model;
    const count = prepared.value?.x.length ?? 0;
    return {
      title: run ? `${run.name}${shownIteration.value ? `, iteration ${shownIteration.value}` : ''}` : '',
      run,
      stations: finished.value ? fitted.value : prepared.value,
      terrain: terrain.value,
      mesh: model?.mesh ?? now?.mesh ?? own?.mesh ?? plannedMesh(),
      model: run?.visible ? model : undefined,
      settings: own?.settings ?? run?.settings,
      summary: run?.summary ?? undefined,
      fit: run?.summary ?? undefined,
      history: now?.history ?? own?.history,
      target: run?.summary?.target ?? (now?.target || count + Math.sqrt(2 * count)),
      iterations: own?.iterations,
      caution: cautionOn(run),
    };
  });
}

/** What the views draw, and what it is being compared with. */
export function useShown(project: () => ProjectState, plannedMesh: () => Mesh | undefined) {
  const ofRun = useRunShown(project, plannedMesh);
  const otherModel = () => (selectedDocument.value?.kind === 'model' ? selectedDocument.value : undefined);
  const imported = useLoaded(
    () => [otherModel()?.name, otherModel()?.files],
    async () => otherModel() && loadOtherModel(otherModel()!),
  );
  const editedMesh = computed(() => overlays.value.find(({ mesh }) => mesh)?.mesh);
  const offered = computed(() => overlays.value.find(({ model }) => model)?.model);
  const offeredModel = computed(() => offered.value && { ...offered.value, legend: offered.value });

  const shown = computed((): Shown => {
    const { stations, terrain } = ofRun.value;
    if (editedMesh.value) return { title: 'Mesh', stations, terrain, mesh: editedMesh.value };
    if (offeredModel.value)
      return {
        title: offeredModel.value.title,
        stations,
        terrain,
        mesh: offeredModel.value.mesh,
        model: offeredModel.value,
      };
    if (liveShown.value) return { ...liveShown.value, terrain };
    if (!imported.value) return ofRun.value;
    return {
      ...imported.value,
      terrain,
      stations: imported.value.stations ?? (stations && { ...stations, predicted: undefined }),
    };
  });

  const rival = () => {
    const { type, id } = display.comparison ?? {};
    return (type === 'run' ? project().runs : project().documents).find((item) => item.id === id);
  };
  const other = useLoaded(rival, async (): Promise<Shown | undefined> => {
    const item = rival();
    return (
      item &&
      ('status' in item
        ? { ...(await loadRun(item.id)), title: item.name, caution: cautionOn({ ...item, visible: true }) }
        : loadOtherModel(item))
    );
  });
  return { shown, other: computed(() => other.value && { ...other.value, terrain: shown.value.terrain }) };
}
