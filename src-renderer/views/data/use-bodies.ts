// The bodies of the run in view, at the cut-offs that are stored with it. Every view and table reads these.
import { computed, reactive, shallowRef } from 'vue';
import { cellCount } from '#engine/geometry/mesh';
import type { PropertyName } from '#main/contract/quantities';
import { call } from '#window/state/calls';
import { useRequest } from '#window/state/requests';
import { keepSelection, shownRun } from '#window/state/selection';
import { findingsKey } from '#window/state/state';
import type { Drawable } from './drawable';

export function useBodies(primary: () => Drawable) {
  /** The run and property. They are kept while another model, such as an ensemble member, is in view. */
  const asked = computed<{ run: number; property: PropertyName } | undefined>((before) => {
    const [run, property] = [primary().dataset.finished?.id, primary().inverted?.property];
    if (run && property) return run === before?.run && property === before.property ? before : { run, property };
    return before?.run === shownRun.value?.id ? before : undefined;
  });
  const run = computed(() => (asked.value?.run === shownRun.value?.id ? asked.value && shownRun.value : undefined));
  const loading = useRequest(
    () => [asked.value, run.value?.interpretation.cutOffs, run.value?.interpretation.notes, findingsKey(run.value)],
    async () => {
      const own = asked.value;
      return own && { asked: own, found: await call('bodies.find', own) };
    },
    { isSerial: true },
  );
  const found = computed(() => (loading.value.value?.asked === asked.value ? loading.value.value?.found : undefined));

  /** The cut-offs of a slider that is being dragged, until they are saved. */
  const dragged = shallowRef<readonly number[]>();
  const stored = computed(() => (asked.value && run.value?.interpretation.cutOffs[asked.value.property]) ?? []);

  async function store(cutOffs = dragged.value): Promise<void> {
    if (!cutOffs || !run.value) return;
    keepSelection();
    const change = { cutOffs: { ...run.value.interpretation.cutOffs, [asked.value!.property]: cutOffs } };
    try {
      await call('run.interpret', { run: run.value.id, label: 'Change the cut-off', change });
    } finally {
      if (dragged.value === cutOffs) dragged.value = undefined;
    }
  }

  return reactive({
    run,
    property: computed(() => asked.value?.property),
    /** Whether the views show the run's finished model, or a map that belongs to it. */
    isInView: computed(() => Boolean(run.value && primary().dataset.finished && primary().inverted)),
    found,
    fault: loading.fault,
    isBusy: loading.isBusy,
    cutOffs: computed(() => dragged.value ?? stored.value),
    /** The rank of each cell's body, with the body's sign, or zero. */
    ranks: computed(() => {
      if (!found.value) return undefined;
      const ranks = new Float32Array(cellCount(found.value.mesh));
      found.value.members.forEach(({ cutOff, cells }, i) => {
        for (const cell of cells) ranks[cell] = Math.sign(cutOff) * (i + 1);
      });
      return ranks;
    }),
    drag: (cutOffs: readonly number[]) => void (dragged.value = cutOffs),
    store,
  });
}
