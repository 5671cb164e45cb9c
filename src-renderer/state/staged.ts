import { ref, shallowRef, watch } from 'vue';
import { call } from './calls';
import { contentsOf } from './files';
import { messageOf } from './state';

/** Files, or an input's own, previewed again whenever the choices of how to read them change. */
export function useStaged<Preview>(
  source: readonly File[] | number,
  choices: () => unknown,
  read: () => Promise<Preview>,
) {
  const preview = shallowRef<Preview>();
  const fault = ref<string>();
  const waiting = ref(false);
  const staging = (async () =>
    call('files.stage', typeof source === 'number' ? { input: source } : { files: await contentsOf(source) }))();

  let latest = 0;
  /** Only the latest piece of work may touch the dialog. */
  async function attempt<T>(work: () => Promise<T>, then: (result: T) => void) {
    const own = ++latest;
    waiting.value = true;
    const outcome = await staging.then(work).then(
      (result) => () => ((fault.value = undefined), then(result)),
      (error: unknown) => () => (fault.value = messageOf(error)),
    );
    if (own !== latest) return;
    waiting.value = false;
    outcome();
  }

  watch(choices, () => attempt(read, (result) => (preview.value = result)), { immediate: true });
  return { preview, fault, waiting, attempt };
}
