/** A very long message is cut to this many characters at each end. The end is kept because it says what to do. */
const KEPT_AT_EACH_END = 1000;

/** An error in the user's input. Its message is shown unchanged, so it says where, why, and what to do. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(message: string) {
    const isTooLong = message.length > 2 * KEPT_AT_EACH_END + 1;
    super(isTooLong ? `${message.slice(0, KEPT_AT_EACH_END)}…${message.slice(-KEPT_AT_EACH_END)}` : message);
  }
}

/** Prefixes the message of any InputError that `work` throws with where in the input it arose. */
export function withErrorContext<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
