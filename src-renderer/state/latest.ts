import { computed, shallowRef } from 'vue';

/** A stored value with the edits that are still on their way, so that quick edits build on each other. */
export function useLatest<T>(stored: () => T) {
  const sent = shallowRef<{ value: T }>();
  return {
    latest: computed(() => (sent.value ? sent.value.value : stored())),
    async send(value: T, store: () => Promise<unknown>) {
      const own = (sent.value = { value });
      try {
        await store();
      } finally {
        if (sent.value === own) sent.value = undefined;
      }
    },
  };
}
