import { shallowRef, watch, type ShallowRef } from 'vue';
import { report } from './state';

/** What `load` gives, loaded again whenever `key` changes. The last value stays until the next arrives; stale ones are dropped. */
export function useLoaded<T>(key: () => unknown, load: () => Promise<T>): Readonly<ShallowRef<T | undefined>> {
  const loaded = shallowRef<T>();
  watch(
    () => JSON.stringify(key()),
    async (_key, _before, onCleanup) => {
      let isStale = false;
      onCleanup(() => (isStale = true));
      try {
        const value = await load();
        if (!isStale) loaded.value = value;
      } catch (error) {
        if (isStale) return;
        loaded.value = undefined;
        report(error);
      }
    },
    { immediate: true },
  );
  return loaded;
}
