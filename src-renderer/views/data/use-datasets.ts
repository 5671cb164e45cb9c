import { computed, shallowRef, watch, type ComputedRef } from 'vue';
import type { Mesh } from '#engine/geometry/mesh';
import type { ProjectState } from '#main/contract/contract';
import { PROPERTY_NAMES, type PropertyName } from '#main/contract/quantities';
import type { RunInput, RunItem } from '#main/contract/records';
import { UNIT_NUMBERS, unitKey } from '#main/contract/rock-units';
import { componentsOf } from '#main/contract/survey-facts';
import { isDownHoles } from '#main/figures/borehole-logs';
import { differenceOf } from '#main/figures/model-values';
import { dequantize } from '#main/figures/quantization';
import { call, loadArrays, unpack } from '#window/state/calls';
import {
  crsDiffer,
  loadModel,
  loadOtherModel,
  loadRun,
  misfitOfTest,
  propertyModel,
  type Dataset,
  type DatasetModel,
  type DatasetSurvey,
} from '#window/state/dataset';
import { display, shownIteration } from '#window/state/display';
import { liveDataset } from '#window/state/live';
import { overlays } from '#window/state/overlays';
import { useLoaded } from '#window/state/requests';
import { standingOf } from '#window/state/run-text';
import { selectedDocument, selectedInput, shownRun, step } from '#window/state/selection';
import { draftInputs, findingsKey, progress } from '#window/state/state';
import { useDrawable } from './drawable';
import { provideLinkedViews } from './linked-views';

const NOT_FITTED = 'This model does not fit the data';

function cautionOn(run?: RunItem): string | undefined {
  if (!run) return 'Press Invert to recover a model';
  if (!run.visible) return 'This run is hidden';
  if (run.status === 'running' || run.summary?.converged) return undefined;
  return run.summary ? NOT_FITTED : `${standingOf(run).word}: no finished model`;
}

/** The running run's latest iteration of each property. */
function useRunningModels() {
  const latest = shallowRef<{ run: number; models: Partial<Record<PropertyName, DatasetModel>> }>();
  const drawn: Partial<Record<PropertyName, number>> = {};
  let arrived = 0;
  watch(
    () => JSON.stringify([progress.value?.run, progress.value?.snapshot]),
    async () => {
      const { run, mesh, snapshot, arrays } = progress.value ?? {};
      if (!run || !mesh || !snapshot || !arrays) return;
      const [{ property, levels, range }, place] = [snapshot, ++arrived];
      const model = propertyModel(property, mesh, dequantize(await unpack<'u8'>(arrays[levels]), range));
      // A snapshot is dropped only if a later one is already drawn, or a busy window would draw none.
      if (place < (drawn[property] ?? 0)) return;
      drawn[property] = place;
      latest.value = { run, models: { ...(latest.value?.run === run && latest.value.models), [property]: model } };
    },
    { immediate: true },
  );
  return computed(
    () =>
      latest.value && {
        run: latest.value.run,
        models: PROPERTY_NAMES.flatMap((name) => latest.value!.models[name] ?? []),
      },
  );
}

async function preparedSurveys(inputs: readonly RunInput[]): Promise<DatasetSurvey[]> {
  const each = inputs.flatMap(({ id, name, data }, file) =>
    componentsOf(data).map(async (component) => {
      const { x, y, z, values } = (await call('steps.show', { id, component })).after;
      const title = componentsOf(data).length > 1 ? `${name} (${component})` : name;
      return {
        name: title,
        file,
        component,
        placement: data.placement ?? (isDownHoles({ x, y, z }) ? ('borehole' as const) : undefined),
        stations: { x, y, z, observed: values },
      };
    }),
  );
  return (await Promise.all(each)).filter(({ stations }) => !Number.isNaN(stations.x[0]));
}

/** The dataset with `model` set to the wanted cell property, which is loaded if need be, or else to its first. */
function useChosenModel(source: () => Dataset | undefined, wanted: () => string | null | undefined) {
  const atHand = () => source()?.models?.find(({ name }) => name === wanted());
  const missing = () =>
    atHand() || !source()?.models ? undefined : source()!.properties?.find(({ name }) => name === wanted());
  const fetched = useLoaded(missing, async () => {
    const [entry, dataset] = [missing(), source()];
    return entry && loadModel(dataset!.mesh!, entry, dataset!.properties!);
  });
  return computed((): Dataset | undefined => {
    const dataset = source();
    // The last stays in view until the next has loaded.
    const model = atHand() ?? (missing() && fetched.value?.mesh === dataset!.mesh ? fetched.value : undefined);
    return dataset && { ...dataset, model: model ?? dataset.models?.[0] };
  });
}

/** The shown run, or else the inputs of the next one. Hidden items are left out. */
function useRunDataset(project: () => ProjectState, plannedMesh: () => Mesh | undefined): ComputedRef<Dataset> {
  const stored = useLoaded(
    () => [shownRun.value?.id, shownRun.value?.status, findingsKey(shownRun.value)],
    async () => shownRun.value && loadRun(shownRun.value.id),
  );
  const earlier = useLoaded(
    () => [stored.value?.id, shownIteration.value],
    async () => (shownIteration.value ? stored.value?.modelsAt(shownIteration.value) : undefined),
  );
  watch(
    () => shownRun.value?.id,
    () => (shownIteration.value = undefined),
  );
  const running = useRunningModels();

  const isShown = ({ id }: { id: number }) => !project().inputs.some((input) => input.id === id && !input.visible);
  const drafted = (kind: string) => draftInputs.value.filter(({ data }) => data.kind === kind);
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
  const fitted = computed(() => finished.value?.filter(({ file }) => hiddenSurveys.value[file] !== '1'));
  const wanted = () => (shownRun.value?.status === 'done' ? [] : drafted('survey').filter(isShown));
  const prepared = useLoaded(
    () =>
      wanted().map(({ id, data }) => [
        id,
        data.arrays,
        data.steps,
        componentsOf(data),
        data.placement,
        project().draft.inputs,
      ]),
    () => preparedSurveys(wanted()),
  );

  return computed(() => {
    const run = shownRun.value;
    const now = progress.value?.run === run?.id ? progress.value : undefined;
    const iterating =
      running.value?.run === run?.id && stored.value?.settings === undefined ? running.value?.models : undefined;
    // The last run stays in view until the next has loaded.
    const own = run && stored.value;
    const passing = (shownIteration.value && earlier.value) || iterating;
    const models = passing || own?.models;
    const count = (prepared.value ?? []).reduce((sum, { stations }) => sum + stations.x.length, 0);
    return {
      title: run ? `${run.name}${shownIteration.value ? `, iteration ${shownIteration.value}` : ''}` : '',
      run,
      finished: own?.properties && own.id === run!.id && !passing ? run : undefined,
      crs: own?.crs,
      trust: own?.trust,
      ...(run?.visible && own?.basement && { basement: own.basement, inputs: own.inputs }),
      surveys: finished.value ? fitted.value : prepared.value,
      terrain: terrain.value,
      mesh: models?.[0]?.mesh ?? now?.mesh ?? own?.mesh ?? plannedMesh(),
      models: run?.visible ? models : undefined,
      properties: passing ? undefined : own?.properties,
      units: own?.units,
      settings: own?.settings ?? run?.settings,
      summary: run?.summary ?? undefined,
      fit: run?.summary ?? undefined,
      history: now?.history ?? own?.history,
      target: run?.summary?.target ?? (now?.target || count + Math.sqrt(2 * count)),
      snapshots: own?.snapshots,
      caution: cautionOn(run),
    };
  });
}

/** The dataset in view, and the one that it is being compared with. */
function useDatasets(project: () => ProjectState, plannedMesh: () => Mesh | undefined) {
  const ofRun = useRunDataset(project, plannedMesh);
  const otherModel = () => (selectedDocument.value?.kind === 'model' ? selectedDocument.value : undefined);
  const imported = useLoaded(
    () => [otherModel()?.name, otherModel()?.files],
    async () => otherModel() && loadOtherModel(otherModel()!),
  );
  const editedMesh = computed(() => overlays.value.find(({ mesh }) => mesh)?.mesh);
  const replacement = computed(() => overlays.value.find(({ dataset }) => dataset)?.dataset);
  const offered = computed(() => overlays.value.find(({ model }) => model)?.model);
  const offeredModel = computed(
    (): DatasetModel | undefined =>
      offered.value && { mesh: offered.value.mesh, values: offered.value.values, legend: offered.value },
  );
  const unpredicted = computed(
    () =>
      imported.value &&
      ofRun.value.surveys?.map((survey) => ({ ...survey, stations: { ...survey.stations, predicted: undefined } })),
  );

  const ofSelection = computed((): Dataset => {
    const { terrain } = ofRun.value;
    if (replacement.value) return replacement.value;
    if (liveDataset.value) return { ...liveDataset.value, terrain };
    return imported.value
      ? { ...imported.value, terrain, surveys: imported.value.surveys ?? unpredicted.value }
      : ofRun.value;
  });
  const chosen = useChosenModel(
    () => ofSelection.value,
    () => display.property,
  );
  const dataset = computed((): Dataset => {
    const { surveys, terrain } = ofRun.value;
    const model = offeredModel.value;
    if (editedMesh.value) return { title: 'Mesh', surveys, terrain, mesh: editedMesh.value };
    // In Interpret this is one of the run's other models, and elsewhere the next run's constraints.
    const crs = step.value === 'Interpret' ? ofRun.value.crs : undefined;
    if (model) return { title: model.legend.title, crs, surveys, terrain, mesh: model.mesh, model };
    return misfitOfTest(chosen.value!) ? { ...chosen.value!, caution: NOT_FITTED } : chosen.value!;
  });

  const compared = () => {
    const { type, id } = display.comparison ?? {};
    return (type === 'run' ? project().runs : project().documents).find((item) => item.id === id);
  };
  const other = useLoaded(compared, async (): Promise<Dataset | undefined> => {
    const item = compared();
    return (
      item &&
      ('status' in item
        ? { ...(await loadRun(item.id)), title: item.name, caution: cautionOn({ ...item, visible: true }) }
        : loadOtherModel(item))
    );
  });
  const chosenOther = useChosenModel(
    () => other.value,
    () => dataset.value.model?.name,
  );
  return {
    dataset,
    other: computed(() => chosenOther.value && { ...chosenOther.value, terrain: dataset.value.terrain }),
  };
}

const unitNames = ({ units = [] }: Dataset) => JSON.stringify(units.map(({ name }) => unitKey(name)));

/** What the views draw: one dataset, or two side by side. Only the same property of two runs is compared. */
export function useDrawables(project: () => ProjectState, plannedMesh: () => Mesh | undefined) {
  const { dataset, other } = useDatasets(project, plannedMesh);
  const [model, otherModel] = [computed(() => dataset.value.model), computed(() => other.value?.model)];
  // The other steps are drawn on the map, whose place a comparison takes.
  const isAsked = computed(
    () =>
      ['Invert', 'Interpret'].includes(step.value) &&
      Boolean(
        display.comparison &&
        (model.value?.name ?? dataset.value.basement) &&
        (otherModel.value ?? other.value?.basement),
      ),
  );
  const comparisonFault = computed(() => {
    if (!isAsked.value) return undefined;
    const [a, b] = [dataset.value, other.value!];
    if (crsDiffer(a.crs, b.crs))
      return `${a.title} is in ${a.crs} and ${b.title} in ${b.crs}, so they cannot be compared. Invert again in one system.`;
    if (a.basement ?? b.basement)
      return a.basement && b.basement
        ? undefined
        : `Only one of ${a.title} and ${b.title} is a run for basement, so they cannot be compared.`;
    if (a.model!.name !== b.model!.name) return `${b.title} has no ${a.model!.legend.title.toLowerCase()} to compare.`;
    return a.model!.name === UNIT_NUMBERS && unitNames(a) !== unitNames(b)
      ? `${a.title} and ${b.title} have different tables of rock units. Compare another property.`
      : undefined;
  });
  const isCompared = computed(() => isAsked.value && !comparisonFault.value);
  const isDifference = computed(() => isCompared.value && display.comparison?.mode === 'difference');
  const difference = computed((): DatasetModel | undefined => {
    if (!isDifference.value || !model.value) return undefined;
    const { mesh, legend, property } = model.value!;
    const values = differenceOf(model.value!, otherModel.value!);
    if (model.value.name !== UNIT_NUMBERS)
      return { mesh, values, property, legend: { title: 'Difference', unit: legend.unit } };
    const differs = values.map((change) => Math.abs(Math.sign(change)));
    return { mesh, values: differs, property, legend: { title: 'Same unit (0) or another (1)', unit: '' } };
  });
  const primary = useDrawable((): Dataset => {
    const { title, caution } = dataset.value;
    if (difference.value) {
      const [isOfUnits, theirs] = [model.value!.name === UNIT_NUMBERS, other.value!.title];
      const both = isOfUnits ? `Where the units of ${title} and ${theirs} differ` : `${title} minus ${theirs}`;
      return { ...dataset.value, title: both, model: difference.value };
    }
    if (isDifference.value) return { ...dataset.value, subtracted: other.value };
    if (!comparisonFault.value) return dataset.value;
    return {
      ...dataset.value,
      comparisonFault: comparisonFault.value,
      caution: caution ?? `Not compared with ${other.value!.title}`,
    };
  });
  const second = useDrawable(() => other.value ?? { title: '' }, primary);
  const drawables = computed(() => (isCompared.value && !isDifference.value ? [primary, second] : [primary]));
  provideLinkedViews(() => drawables.value);
  return drawables;
}
