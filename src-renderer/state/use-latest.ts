import { onScopeDispose, ref, shallowRef, watch } from 'vue';
import { messageOf } from './state';

/**
 * Like `useLoaded`, for work that is slow: one load runs at a time, and of the changes that come meanwhile only the
 * last is loaded. A failure is kept to be shown in place.
 */
export function useLatest<T>(key: () => unknown, load: () => Promise<T>) {
  const value = shallowRef<T>();
  const fault = ref('');
  const isBusy = ref(false);
  let isWanted = false;
  onScopeDispose(() => (isWanted = false));
  watch(
    () => JSON.stringify(key()),
    async () => {
      isWanted = true;
      if (isBusy.value) return;
      for (isBusy.value = true; isWanted;) {
        isWanted = false;
        try {
          [value.value, fault.value] = [await load(), ''];
        } catch (error) {
          [value.value, fault.value] = [undefined, messageOf(error)];
        }
      }
      isBusy.value = false;
    },
    { immediate: true },
  );
  return { value, fault, isBusy };
}
