// Asynchronous work behind a component: what is loading, what failed, and which answer is the latest.
import { computed, ref, shallowRef, toValue, watch, type ShallowRef, type WatchSource } from 'vue';
import { messageOf } from '#engine/base/input-error';
import { call } from './calls';
import { contentsOf, type GivenFile } from './files';
import { report } from './state';

interface RequestOptions {
  /** For slow work: one load at a time, each shown when it ends. Of the changes meanwhile, only the last is loaded. */
  readonly isSerial?: boolean;
  onError?(error: unknown): void;
}

/** Calls `load` whenever the JSON of `key` changes. The last value stays until the next arrives. */
export function useRequest<T>(key: WatchSource, load: () => Promise<T>, { isSerial, onError }: RequestOptions = {}) {
  const [value, fault, isBusy] = [shallowRef<T>(), ref(''), ref(false)];
  let previous = Promise.resolve();
  watch(
    () => JSON.stringify(toValue(key)),
    (_key, _before, onCleanup) => {
      let isStale = false;
      onCleanup(() => (isStale = true));
      async function request() {
        if (isStale) return;
        try {
          const loaded = await load();
          if (isSerial || !isStale) [value.value, fault.value] = [loaded, ''];
        } catch (error) {
          if (isStale) return;
          [value.value, fault.value] = [undefined, messageOf(error)];
          onError?.(error);
        }
        if (!isStale) isBusy.value = false;
      }
      isBusy.value = true;
      previous = isSerial ? previous.then(request) : request();
    },
    { immediate: true },
  );
  return { value, fault, isBusy };
}

/** The value of a request whose failure goes to the notice bar. */
export const useLoaded = <T>(key: WatchSource, load: () => Promise<T>): Readonly<ShallowRef<T | undefined>> =>
  useRequest(key, load, { onError: report }).value;

/** A dialog's work, whose failure is shown in the dialog. Only the latest attempt has any effect. */
export function useAttempt() {
  const [fault, isBusy] = [ref<string>(), ref(false)];
  let latest = 0;
  async function attempt<T>(work: () => Promise<T>, then: (result: T) => unknown) {
    const own = ++latest;
    isBusy.value = true;
    try {
      const result = await work();
      if (own !== latest) return;
      fault.value = undefined;
      then(result);
    } catch (error) {
      if (own === latest) fault.value = messageOf(error);
    }
    if (own === latest) isBusy.value = false;
  }
  return { fault, isBusy, attempt, abandon: () => void latest++ };
}

/** Uploads files, or takes a stored input's own, and previews them again whenever the import options change. */
export function useFilePreview<Preview>(
  source: readonly GivenFile[] | number,
  choices: WatchSource,
  read: () => Promise<Preview>,
) {
  const [preview, work] = [shallowRef<Preview>(), useAttempt()];
  const staging = (async () =>
    call('files.stage', typeof source === 'number' ? { input: source } : { files: await contentsOf(source) }))();
  const update = () =>
    work.attempt(
      () => staging.then(read),
      (result) => (preview.value = result),
    );
  watch(choices, update, { immediate: true });
  return { preview, ...work };
}

/** A stored value with the edits that are still being saved, so that quick edits build on each other. */
export function useOptimistic<T>(stored: () => T) {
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

/** Wraps a button's action to ignore the second click of a double click, and any click while it is under way. */
export function ignoringRepeats<A extends unknown[]>(action: (...given: A) => unknown) {
  let isUnderWay = false;
  return async (...given: A): Promise<void> => {
    const { event } = window;
    if (isUnderWay || (event instanceof MouseEvent && event.detail > 1)) return;
    isUnderWay = true;
    try {
      await action(...given);
    } finally {
      isUnderWay = false;
    }
  };
}
