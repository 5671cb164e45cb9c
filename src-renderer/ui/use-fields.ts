import { toValue, type MaybeRefOrGetter } from 'vue';
import { report } from '#window/state/state';

/** A record's fields as targets for `v-model`. Setting one leaves the record alone, and passes the change to `save`. */
export function useFields<T extends object>(record: MaybeRefOrGetter<T>, save: (change: Partial<T>) => unknown) {
  return new Proxy({} as { -readonly [K in keyof T]: T[K] }, {
    get: (_, key) => toValue(record)[key as keyof T],
    set(_, key, value) {
      Promise.resolve(save({ [key]: value } as Partial<T>)).catch(report);
      return true;
    },
  });
}
