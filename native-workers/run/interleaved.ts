// Interleaves the iterations of each property's inversion, as one sequence that can be resumed.
import type { Iterate, Iterates, MethodState, StopReason } from '#engine/methods/method';

/** From best to worst. */
const STOP_REASONS: readonly StopReason[] = [
  'no-signal',
  'target-reached',
  'settled',
  'iteration-limit',
  'stalled',
  'bounds-prevent-fit',
];
const RUNNING = -1;

const renamed = <T>(entries: Readonly<Record<string, T>>, rename: (name: string) => string | undefined) =>
  Object.fromEntries(
    Object.entries(entries).flatMap(([name, value]) => (rename(name) ? [[rename(name)!, value]] : [])),
  );

function rekeyed({ numbers, arrays }: MethodState, rename: (name: string) => string | undefined): MethodState {
  return { numbers: renamed(numbers, rename), arrays: renamed(arrays, rename) };
}

export interface Branch {
  /** Kept at the latest iterate. */
  readonly model: Float32Array;
  /** Of the model that it starts with. */
  readonly chiSquared: number;
  /** Undefined if there is nothing to do. */
  start(resumeFrom?: MethodState): Iterates | undefined;
}

/**
 * χ² is summed over the branches, and the model is each branch's in turn, so that all can be watched. The other fields
 * of an iterate are those of the first branch that is still running.
 */
export function* interleaved(branches: readonly Branch[], resumeFrom?: MethodState): Iterates {
  const runs = branches.map(({ model, chiSquared, start }, i) => {
    const own = {
      ending: resumeFrom?.numbers[`ending${i}`] ?? RUNNING,
      chiSquared: resumeFrom?.numbers[`chiSquared${i}`] ?? chiSquared,
    };
    if (resumeFrom) model.set(resumeFrom.arrays[`model${i}`]);
    const state = resumeFrom && rekeyed(resumeFrom, (name) => (name.startsWith(`${i}.`) ? name.slice(2) : undefined));
    const iterates = own.ending === RUNNING ? start(state) : undefined;
    if (!iterates && own.ending === RUNNING) own.ending = STOP_REASONS.indexOf('no-signal');
    return { ...own, model, iterates, last: undefined as Iterate | undefined };
  });
  try {
    for (let turn = 0; ; turn++) {
      const steps: Iterate[] = [];
      const [numbers, arrays]: [Record<string, number>, Record<string, MethodState['arrays'][string]>] = [{}, {}];
      for (const [part, run] of runs.entries()) {
        const next = run.ending === RUNNING ? run.iterates!.next() : undefined;
        if (next?.done) run.ending = STOP_REASONS.indexOf(next.value);
        else if (next) {
          run.last = next.value;
          run.model.set(next.value.model);
          run.chiSquared = next.value.chiSquared;
          steps.push({ ...next.value, part });
          const state = rekeyed(next.value.state, (name) => `${part}.${name}`);
          Object.assign(numbers, state.numbers);
          Object.assign(arrays, state.arrays);
        }
        Object.assign(numbers, { [`ending${part}`]: run.ending, [`chiSquared${part}`]: run.chiSquared });
        arrays[`model${part}`] = run.model;
      }
      if (steps.length === 0) return STOP_REASONS[Math.max(...runs.map(({ ending }) => ending))];
      const { model, part } = steps[turn % steps.length];
      yield {
        ...steps[0],
        ...{ model, part },
        chiSquared: runs.reduce((sum, { chiSquared }) => sum + chiSquared, 0),
        notes: runs.flatMap(({ last }) => last?.notes ?? []),
        warnings: runs.flatMap(({ last }) => last?.warnings ?? []),
        progress: Math.min(...steps.map(({ progress }) => progress)),
        state: { numbers, arrays },
      };
    }
  } finally {
    for (const { iterates } of runs) iterates?.return('stalled');
  }
}
