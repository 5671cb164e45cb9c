// One open profile: its data, the edit under way, and the curves that follow.
import { computed, proxyRefs, ref, shallowRef } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import { ProfileField, totalsOf } from '#engine/profile/field';
import { alongLine } from '#engine/profile/model';
import { polygonFault } from '#engine/profile/validity';
import { currentFit, type DrawnBody, type Profile, type Vertex } from '#main/contract/profile';
import type { DocumentItem } from '#main/contract/records';
import { call } from '#window/state/calls';
import { fieldsSaved, saving } from '#window/state/pending-fields';
import { useOptimistic, useRequest } from '#window/state/requests';
import { project } from '#window/state/state';

/** A body, or one of its vertices, or the edge from that vertex to the next. */
export interface Selection {
  readonly body: number;
  readonly vertex?: number;
  readonly isEdge?: boolean;
}

export type Tool = 'select' | 'body' | 'boundary' | 'split' | 'fault' | 'picture';

/** One fit runs at a time, and goes on while the user is in another step. */
const isFitting = ref(false);

export function useEditor(item: () => DocumentItem) {
  const stored = () => item().data as Profile;
  const { latest: saved, send } = useOptimistic(stored);
  /** The changes of a gesture that has not ended. */
  const draft = shallowRef<Partial<Profile>>();
  const bodies = computed(() => draft.value?.bodies ?? saved.value.bodies);
  const line = computed(() => saved.value.line);

  function save(changes: Partial<Profile>, label: string) {
    const profile = { ...saved.value, ...changes };
    draft.value = undefined;
    return saving(send(profile, () => call('profile.save', { id: item().id, profile, label: label.slice(0, 200) })));
  }

  const request = useRequest(
    () => {
      const { surveys, corridor, terrain, backdrop } = stored();
      const shown = surveys.map(({ input, component, flightLine }) => [input, component, flightLine]);
      const inputs = project.value?.inputs.map(({ id, name, visible, data }) => [id, name, visible, data]);
      return [stored().line, shown, corridor, terrain, backdrop.holes, inputs, project.value?.draft];
    },
    () => call('profile.data', { id: item().id }),
  );
  const data = request.value;
  const surveys = computed(() => data.value?.surveys ?? []);
  const distances = computed(() => surveys.value.map(({ stations }) => alongLine(line.value, stations).distances));
  const model = computed(() => ({ line: line.value, bodies: bodies.value, ground: data.value?.ground }));

  /** The terrain, or else the stations of a survey on the ground. */
  const surface = computed((): readonly Vertex[] | undefined => {
    if (data.value?.ground) return data.value.ground;
    const index = surveys.value.findIndex(({ shown, component }) => {
      const input = project.value?.inputs.find(({ id }) => id === saved.value.surveys[shown]?.input);
      return (input?.data.placement ?? (component === 'gz' ? 'ground' : 'airborne')) === 'ground';
    });
    return index < 0
      ? undefined
      : Array.from(distances.value[index], (x, i) => [x, surveys.value[index].stations.z[i]]);
  });

  const chosen = shallowRef<Selection>();
  const selection = computed({
    // An undo may take away what was chosen.
    get(): Selection | undefined {
      const { body = -1, vertex = 0 } = chosen.value ?? {};
      return bodies.value[body] && (vertex < bodies.value[body].vertices.length ? chosen.value : { body });
    },
    set: (value) => (chosen.value = value),
  });
  const body = computed(() => selection.value && bodies.value[selection.value.body]);
  const showsOwn = ref(false);

  const field = computed(() => new ProfileField([...surveys.value]));
  const responses = computed(() => field.value.of(model.value));
  const curves = computed(() => {
    const totals = totalsOf(responses.value, [...surveys.value]);
    return surveys.value.map((survey, s) => {
      const { level = 0, slope = 0 } = saved.value.surveys[survey.shown]?.regional ?? {};
      const regional = distances.value[s].map((distance) => level + slope * distance);
      const calculated = totals[s].map((value, i) => value + regional[i]);
      const residual = survey.observed.map((value, i) => value - calculated[i]);
      const own = showsOwn.value && selection.value ? responses.value[selection.value.body][s] : undefined;
      return {
        ...{ survey, calculated, residual, distances: distances.value[s] },
        regional: level || slope ? regional : undefined,
        // On the regional, to compare with the readings.
        own: own?.map((value, i) => value + regional[i]),
        rms: Math.sqrt(residual.reduce((sum, value) => sum + value * value, 0) / residual.length),
      };
    });
  });

  async function runFit() {
    await fieldsSaved();
    isFitting.value = true;
    try {
      return await call('profile.fit', { id: item().id });
    } finally {
      isFitting.value = false;
    }
  }

  return proxyRefs({
    item: computed(item),
    profile: saved,
    draft,
    bodies,
    picture: computed(() => (draft.value?.backdrop ?? saved.value.backdrop).picture),
    model,
    length: computed(() => Math.hypot(...[0, 1].map((axis) => line.value[1][axis] - line.value[0][axis]))),
    data,
    dataFault: request.fault,
    surface,
    /** The range of the elevations of the stations and the ground. */
    heights: computed(() =>
      rangeOf([
        ...surveys.value.flatMap(({ stations }) => rangeOf(stations.z)),
        ...(data.value?.ground ?? []).map(([, z]) => z),
      ]),
    ),
    curves,
    fault: computed(() => polygonFault(bodies.value)),
    fit: computed(() => currentFit({ bodies: bodies.value, fit: saved.value.fit })),
    selection,
    body,
    showsOwn,
    tool: ref<Tool>('select'),
    snaps: ref(true),
    isFitting,
    /** Raised when what the user did not draw may have gone off the section. */
    framings: ref(0),
    save,
    runFit,
    changeBody(changes: Partial<DrawnBody>) {
      const changed = saved.value.bodies.with(selection.value!.body, { ...body.value!, ...changes });
      return save({ bodies: changed }, `Change ${body.value!.name}`);
    },
  });
}

export type Editor = ReturnType<typeof useEditor>;
export type Curves = Editor['curves'][number];
