// A field may show text that the project does not have yet: it is still being saved, or was refused.
import { Refusal } from './calls';

const saves = new Set<Promise<unknown>>();

/** For each number field in view: why its text was refused, if it was. */
export const fieldFaults = new Set<() => string | undefined>();

export function saving<T>(save: Promise<T>): Promise<T> {
  const forget = () => saves.delete(save);
  saves.add(save);
  save.then(forget, forget);
  return save;
}

/** Resolves when the project has all that the fields show, and rejects with the cause if it refused any. */
export async function fieldsSaved(): Promise<void> {
  while (saves.size > 0) await Promise.all(saves);
  const fault = [...fieldFaults].map((faultOf) => faultOf()).find(Boolean);
  if (fault) throw new Refusal(fault);
}
