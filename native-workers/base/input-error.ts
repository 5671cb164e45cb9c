/** A message that quotes a vast name or cell keeps this much of its start, and of its end, where the cure is. */
const KEPT_AT_EACH_END = 1000;

/** A fault in what the user supplied. Its message is shown as it stands, so it names the place, cause and cure. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(message: string) {
    const isVast = message.length > 2 * KEPT_AT_EACH_END + 1;
    super(isVast ? `${message.slice(0, KEPT_AT_EACH_END)}…${message.slice(-KEPT_AT_EACH_END)}` : message);
  }
}
