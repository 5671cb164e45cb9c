import { grouped } from '#engine/run/settings';
import type { ToolName } from '#main/contract/lab-tools';
import { thisMachine } from '#main/runtime/machine';
import type { EngineCache } from '#main/runtime/engine-cache';
import { inputsOf, type RunEvent, type RunRequest } from './invert-job';

interface ToolRequest extends RunRequest {
  readonly name: ToolName;
  readonly options: Readonly<Record<string, unknown>>;
}

export async function runLabTool(
  { name, options, settings, ...request }: ToolRequest,
  engineCache: EngineCache,
  emit: (event: RunEvent) => void,
) {
  const { runTool } = await import('#engine/lab/tools/index');
  const cache = engineCache.operators(settings.threads);
  const inputs = inputsOf(request, engineCache);
  const stage = (text: string) => emit({ type: 'stage', stage: text });
  return runTool(name, { inputs, settings: grouped(settings), machine: thisMachine(), cache, stage }, options);
}
