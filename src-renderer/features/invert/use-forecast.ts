import type { Forecast, ProjectState } from '#main/contract/contract';
import { call } from '#window/state/calls';
import { messageOf } from '#window/state/state';
import { useLoaded } from '#window/state/use-loaded';

/** What the next run would be, or why there can be none. */
export interface ForecastState {
  readonly plan?: Forecast;
  readonly fault?: string;
}

export function useForecast(project: () => ProjectState) {
  const used = () => project().inputs.filter(({ id }) => project().draft.inputs.includes(id));
  return useLoaded<ForecastState | undefined>(
    () => [project().draft, used().map(({ name, data }) => [name, data])],
    async () => {
      if (project().inputs.length === 0) return undefined;
      return call('run.forecast', {}).then(
        (plan) => ({ plan }),
        (error: unknown) => ({ fault: messageOf(error) }),
      );
    },
  );
}
