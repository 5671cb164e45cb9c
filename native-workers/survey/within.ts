import { InputError } from '#engine/base/input-error';

/** Prefixes the message of any InputError that `work` throws with where in the input it arose. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}
