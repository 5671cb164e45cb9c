// Live mode: every change of a setting inverts again, and no run is stored.
import { computed, ref, shallowRef, watch } from 'vue';
import { messageOf } from '#engine/base/input-error';
import { call, unpack } from './calls';
import { loadResult, type Dataset } from './dataset';
import { isLive } from './selection';
import { draftInputs, project } from './state';

/** The value of a slider during a drag. It is saved when the slider is released. */
export const draggedSettings = shallowRef<Record<string, unknown>>({});
export const isWorking = ref(false);
export const liveFault = ref<string>();
const latest = shallowRef<Dataset>();
export const liveDataset = computed(() => (isLive.value ? latest.value : undefined));

/** A run this quick is left to finish, so that the model moves during a drag. A slower one is cancelled. */
const QUICK_SECONDS = 0.3;

const wanted = () => {
  const settings = { ...project.value?.draft.settings, ...draggedSettings.value };
  return JSON.stringify(isLive.value && project.value && [settings, draftInputs.value.map(({ data }) => data)]);
};
let newest = 0;

async function follow(): Promise<void> {
  const [own, asked] = [++newest, wanted()];
  isWorking.value = true;
  try {
    const { result, summary, arrays } = (await call('live.run', { settings: draggedSettings.value })) ?? {};
    const loaded = result && (await loadResult(result, (hash) => unpack(arrays![hash])));
    if (own !== newest) return;
    const caution = summary?.converged ? '(not saved)' : 'This model does not fit the data';
    if (loaded && summary)
      latest.value = {
        ...loaded,
        title: 'Live',
        summary,
        fit: summary,
        history: summary.history,
        target: summary.target,
        caution,
      };
    liveFault.value = undefined;
  } catch (error) {
    if (own !== newest) return;
    liveFault.value = messageOf(error);
  }
  isWorking.value = false;
  if (isLive.value && wanted() !== asked) void follow();
}

watch(wanted, () => {
  if (isLive.value)
    return isWorking.value && (latest.value?.summary?.seconds ?? Infinity) < QUICK_SECONDS ? undefined : follow();
  newest++;
  [latest.value, liveFault.value, isWorking.value, draggedSettings.value] = [undefined, undefined, false, {}];
  return call('live.stop', {});
});
