import { grouped } from '#engine/run/settings';
import type { ToolName } from '#main/contract/solvers';
import { thisMachine } from '#main/runtime/machine';
import type { Workbench } from '#main/runtime/workbench';
import { inputsOf, type RunEvent, type RunRequest } from './invert-job';

interface ToolRequest extends RunRequest {
  readonly name: ToolName;
  readonly options: Readonly<Record<string, unknown>>;
}

export const SOLVER_JOBS = {
  async tool(
    { name, options, settings, ...request }: ToolRequest,
    workbench: Workbench,
    emit: (event: RunEvent) => void,
  ) {
    const { runTool } = await import('#engine/lab/tools/index');
    const cache = workbench.operators(settings.threads);
    const inputs = inputsOf(request, workbench);
    const stage = (text: string) => emit({ type: 'stage', stage: text });
    return runTool(name, { inputs, settings: grouped(settings), machine: thisMachine(), cache, stage }, options);
  },
};
