import type { ToolName } from '../api/solvers';
import type { RunEvent, RunRequest } from './invert-job';
import { thisMachine } from './machine';
import { assembleInputs, restoreFiles } from './stored-inputs';
import type { Workbench } from './workbench';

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
    const { runTool } = await import('../../native-workers/solvers/tools');
    const cache = workbench.operators(settings.threads);
    const inputs = assembleInputs(restoreFiles(request.inputs, request.arrays), workbench);
    const stage = (text: string) => emit({ type: 'stage', stage: text });
    return runTool(name, { inputs, settings, machine: thisMachine(), cache, stage }, options);
  },
};
