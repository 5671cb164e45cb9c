import { onScopeDispose, ref, shallowReactive } from 'vue';
import { messageOf } from '#engine/base/input-error';
import type { Findings, ToolName } from '#main/contract/lab-tools';
import { call } from '#window/state/calls';

const STAGE_MS = 400;

/** Runs one tool at a time, and keeps what each last came to. */
export function useTool() {
  const outcomes = shallowReactive<Partial<Record<ToolName, { findings?: Findings; fault?: string }>>>({});
  const running = ref<{ name: ToolName; stage: string }>();
  const stop = () => running.value && call('tools.stop', {});
  onScopeDispose(stop);

  async function run(name: ToolName, options: Record<string, unknown>) {
    running.value = { name, stage: 'Starting' };
    const own = running.value;
    const timer = setInterval(async () => (own.stage = await call('tools.stage', {})), STAGE_MS);
    try {
      const findings = await call('tools.run', { name, options });
      if (findings) outcomes[name] = { findings };
    } catch (error) {
      outcomes[name] = { fault: messageOf(error) };
    } finally {
      clearInterval(timer);
      if (running.value === own) running.value = undefined;
    }
  }
  return { outcomes, running, run, stop };
}
