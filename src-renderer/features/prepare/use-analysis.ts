import { computed } from 'vue';
import { messageOf } from '#engine/base/input-error';
import type { Analysis, AnalysisRequest } from '#main/contract/preparation';
import { call } from '#window/state/calls';
import { chosenComponent, chosenStep, survey, version } from '#window/state/preparation';
import { useLoaded } from '#window/state/requests';

/** Of the readings after the chosen step. It is undefined until it is up to date. */
export function useAnalysis(request: () => AnalysisRequest | undefined) {
  const key = () => JSON.stringify([version.value, request()]);
  const loaded = useLoaded(key, async (): Promise<Analysis & { fault?: string; key: string }> => {
    const [asked, wanted] = [key(), request()];
    const answer =
      wanted &&
      survey.value &&
      call('steps.analyse', {
        id: survey.value.id,
        step: chosenStep.value,
        component: chosenComponent.value,
        request: wanted,
      });
    return { ...(await answer?.catch((error: unknown) => ({ fault: messageOf(error) }))), key: asked };
  });
  return computed(() => (loaded.value?.key === key() ? loaded.value : undefined));
}
