// The bodies of the run in view, at the cut-offs that are stored with it. Every view and table reads these.
import { computed, reactive, shallowRef } from 'vue';
import { cellCount } from '#engine/geometry/mesh';
import type { PropertyName } from '#main/contract/quantities';
import { call } from '#window/state/calls';
import { keepSelection, shownRun } from '#window/state/selection';
import { findingsKey } from '#window/state/state';
import { useLatest } from '#window/state/use-latest';
import type { Subject } from './use-subject';

export function useBodies(lead: () => Subject) {
  /** They stay while another model, such as a member of an ensemble, stands in the views. */
  const asked = computed<{ run: number; property: PropertyName } | undefined>((before) => {
    const [run, property] = [lead().shown.finished?.id, lead().inverted?.property];
    if (run && property) return run === before?.run && property === before.property ? before : { run, property };
    return before?.run === shownRun.value?.id ? before : undefined;
  });
  const run = computed(() => (asked.value?.run === shownRun.value?.id ? asked.value && shownRun.value : undefined));
  const loading = useLatest(
    () => [asked.value, run.value?.interpretation.cutOffs, run.value?.interpretation.notes, findingsKey(run.value)],
    async () => {
      const own = asked.value;
      return own && { asked: own, found: await call('bodies.find', own) };
    },
  );
  const found = computed(() => (loading.value.value?.asked === asked.value ? loading.value.value?.found : undefined));

  /** Those of a slider that is being dragged, until the project has them. */
  const held = shallowRef<readonly number[]>();
  const stored = computed(() => (asked.value && run.value?.interpretation.cutOffs[asked.value.property]) ?? []);

  async function store(cutOffs = held.value): Promise<void> {
    if (!cutOffs || !run.value) return;
    keepSelection();
    const change = { cutOffs: { ...run.value.interpretation.cutOffs, [asked.value!.property]: cutOffs } };
    try {
      await call('run.interpret', { run: run.value.id, label: 'Change the cut-off', change });
    } finally {
      if (held.value === cutOffs) held.value = undefined;
    }
  }

  return reactive({
    run,
    property: computed(() => asked.value?.property),
    /** Whether the views show the run's finished model, or a map that belongs to it. */
    isInView: computed(() => Boolean(run.value && lead().shown.finished && lead().inverted)),
    found,
    fault: loading.fault,
    isBusy: loading.isBusy,
    cutOffs: computed(() => held.value ?? stored.value),
    /** The rank of each cell's body, with the body's sign, or zero. */
    ranks: computed(() => {
      if (!found.value) return undefined;
      const ranks = new Float32Array(cellCount(found.value.mesh));
      found.value.members.forEach(({ cutOff, cells }, i) => {
        for (const cell of cells) ranks[cell] = Math.sign(cutOff) * (i + 1);
      });
      return ranks;
    }),
    hold: (cutOffs: readonly number[]) => void (held.value = cutOffs),
    store,
  });
}
