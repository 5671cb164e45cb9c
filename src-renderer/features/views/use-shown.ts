import { computed, shallowReactive, watchEffect } from 'vue';
import type { Mesh } from '../../../native-workers/geometry/mesh';
import type { Points } from '../../../native-workers/geometry/points';
import type { ProjectState, RunDetails } from '../../../src-main/api/contract';
import type { InputKind } from '../../../src-main/api/imports';
import type { HistoryEntry, RunItem } from '../../../src-main/api/records';
import { fromLevels } from '../../../src-main/figures/levels';
import { call, loadArray, loadArrays, unpack } from '../../app/calls';
import { selectedInput, shownRun } from '../../app/selection';
import { progress } from '../../app/state';
import { useLoaded } from '../../app/use-loaded';

export interface Stations extends Points {
  readonly observed: Float64Array;
  readonly predicted?: Float64Array;
  readonly sd?: Float64Array;
}

/** What the views draw: the shown run, or else the inputs of the next one. Hidden items are left out. */
export interface Shown {
  run?: RunItem;
  stations?: Stations;
  terrain?: Points;
  mesh?: Mesh;
  showsMesh: boolean;
  model?: { readonly run: number; readonly mesh: Mesh; readonly values: Float32Array; readonly isFinal: boolean };
  history: readonly HistoryEntry[];
  target: number;
}

function joined<K extends string>(parts: readonly Record<K, Float64Array>[]): Record<K, Float64Array> {
  if (parts.length === 1) return parts[0];
  const whole = (key: K) => Float64Array.from(parts.flatMap((part) => [...part[key]]));
  return Object.fromEntries(Object.keys(parts[0]).map((key) => [key, whole(key as K)])) as Record<K, Float64Array>;
}

async function loadStations(surveys: readonly Readonly<Record<string, string>>[]): Promise<Stations | undefined> {
  if (surveys.length === 0) return undefined;
  const keys = surveys[0].predicted
    ? (['x', 'y', 'z', 'observed', 'predicted', 'sd'] as const)
    : (['x', 'y', 'z', 'observed'] as const);
  return joined(await Promise.all(surveys.map((arrays) => loadArrays({ observed: arrays.values, ...arrays }, keys))));
}

async function loadModel(run: number, { result, mesh, snapshots }: RunDetails): Promise<Shown['model']> {
  if (result)
    return { run, mesh: result.mesh, values: await loadArray<'f32'>(result.properties[0].values), isFinal: true };
  const last = snapshots.at(-1);
  return mesh && last
    ? { run, mesh, values: fromLevels(await loadArray<'u8'>(last.levels), last.range), isFinal: false }
    : undefined;
}

export function useShown(project: () => ProjectState, plannedMesh: () => Mesh | undefined): Readonly<Shown> {
  const stored = useLoaded(
    () => [shownRun.value?.id, shownRun.value?.status],
    async () => {
      const run = shownRun.value;
      if (!run) return undefined;
      const details = await call('run.details', { id: run.id });
      return { id: run.id, details, model: run.status === 'running' ? undefined : await loadModel(run.id, details) };
    },
  );

  const live = computed(() => (progress.value?.run === shownRun.value?.id ? progress.value : undefined));
  let lastLive: Shown['model'];
  const liveModel = useLoaded(
    () => [live.value?.run, live.value?.snapshot],
    async () => {
      const { run, mesh, snapshot, arrays } = live.value ?? {};
      if (!run || !mesh || !snapshot || !arrays) return lastLive;
      return (lastLive = {
        run,
        mesh,
        values: fromLevels(await unpack<'u8'>(arrays[snapshot.levels]), snapshot.range),
        isFinal: false,
      });
    },
  );

  const isHidden = (id: number) => project().inputs.some((input) => input.id === id && !input.visible);
  const drafted = (kind: InputKind) =>
    project().inputs.filter(({ id, data }) => data.kind === kind && project().draft.inputs.includes(id));
  const used = (kind: InputKind) => shownRun.value?.inputs.filter((input) => input.kind === kind) ?? drafted(kind);
  const arraysOf = (kind: InputKind) => {
    const details = stored.value?.details;
    if (selectedInput.value?.data.kind === kind)
      return selectedInput.value.visible ? [selectedInput.value.data.arrays] : [];
    if (!shownRun.value || !details)
      return drafted(kind).flatMap(({ visible, data }) => (visible ? [data.arrays] : []));
    const inputs = details.inputs.filter(({ data }) => data.kind === kind);
    return inputs.flatMap(({ id, data }, i) =>
      isHidden(id) ? [] : [(kind === 'survey' && details.result?.surveys[i].arrays) || data.arrays],
    );
  };
  const stations = useLoaded(
    () => arraysOf('survey'),
    () => loadStations(arraysOf('survey')),
  );
  const terrain = useLoaded(
    () => arraysOf('terrain'),
    async () =>
      arraysOf('terrain')
        .map((arrays) => loadArrays(arrays, ['x', 'y', 'z']))
        .at(0),
  );

  const shown = shallowReactive<Shown>({ showsMesh: true, history: [], target: 0 });
  watchEffect(() => {
    const run = shownRun.value;
    const own = run && stored.value?.id === run.id ? stored.value : undefined;
    const model = own?.model ?? (liveModel.value?.run === run?.id ? liveModel.value : undefined);
    const count =
      own?.details.inputs.reduce((sum, { data }) => sum + (data.kind === 'survey' ? data.inspection.count : 0), 0) ?? 0;
    Object.assign(shown, {
      run,
      stations: stations.value,
      terrain: terrain.value,
      mesh: model?.mesh ?? live.value?.mesh ?? (run && stored.value?.details.mesh) ?? plannedMesh(),
      showsMesh: !used('mesh').some(({ id }) => isHidden(id)),
      model: run?.visible ? model : undefined,
      history: live.value?.history ?? own?.details.history ?? [],
      target: run?.summary?.target ?? (live.value?.target || count + Math.sqrt(2 * count)),
    });
  });
  return shown;
}
