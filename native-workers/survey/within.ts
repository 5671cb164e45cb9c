import { InputError } from '#engine/base/input-error';

/** Says where a fault in the user's input lies, ahead of its message. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}
