// Going back to the measured data after a simulation has taken their place in the next run.
import type { ProjectState } from '#main/contract/contract';
import type { InputItem } from '#main/contract/records';

/** Only a simulation's surveys are flagged, so its terrain is known by its name. */
const isSimulated = ({ name, kind, simulated }: { name: string; kind: string; simulated?: boolean }) =>
  Boolean(simulated) || (kind === 'terrain' && name.startsWith('Simulated '));

export const isSimulatedInput = ({ name, data }: InputItem) => isSimulated({ ...data, name });

/**
 * The ids of the measured inputs for the next run. Of each kind, they are those already chosen, else those of the last
 * run on measured data. With no such run they are all, but only the latest terrain and mesh.
 */
export function fieldInputs({ inputs, runs, draft }: ProjectState): number[] {
  const measured = inputs.filter((input) => !isSimulatedInput(input));
  const lastRun = runs.findLast((run) => !run.inputs.some(isSimulated));
  return [...new Set(measured.map(({ data }) => data.kind))].flatMap((kind) => {
    const all = measured.filter(({ data }) => data.kind === kind).map(({ id }) => id);
    const chosen = draft.inputs.filter((id) => all.includes(id));
    const former = lastRun?.inputs.map(({ id }) => id).filter((id) => all.includes(id));
    if (chosen.length > 0) return chosen;
    if (former && (former.length > 0 || kind !== 'survey')) return former;
    return kind === 'terrain' || kind === 'mesh' ? all.slice(-1) : all;
  });
}
