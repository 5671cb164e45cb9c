import { computed } from 'vue';
import type { Forecast, ProjectState } from '#main/contract/contract';
import { call } from '#window/state/calls';
import { useRequest } from '#window/state/requests';
import { draftInputs } from '#window/state/state';

/** What the next run would be, or why there can be none. */
export interface ForecastState {
  readonly plan?: Forecast;
  readonly fault?: string;
}

export function useForecast(project: () => ProjectState) {
  const { value: plan, fault } = useRequest(
    () => [project().draft, draftInputs.value.map(({ name, data }) => [name, data])],
    async () => (project().inputs.length > 0 ? call('run.forecast', {}) : undefined),
  );
  return computed((): ForecastState | undefined =>
    plan.value ? { plan: plan.value } : fault.value ? { fault: fault.value } : undefined,
  );
}
