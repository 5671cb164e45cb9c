/** Deep equality of plain data. Anything else is equal only to itself. */
export function isSameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || a.constructor !== b.constructor) return false;
  if (Array.isArray(a) || ArrayBuffer.isView(a)) {
    const [first, second] = [a as ArrayLike<unknown>, b as ArrayLike<unknown>];
    for (let i = 0; i < first.length; i++) if (first[i] !== second[i] && !isSameData(first[i], second[i])) return false;
    return first.length === second.length;
  }
  const entries = Object.entries(a);
  return (
    a.constructor === Object &&
    entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => isSameData(value, (b as Record<string, unknown>)[key]))
  );
}

/** The last result of each costly step, for a run that differs from the one before only in what that step does not read. */
export class Memo {
  private readonly last = new Map<string, { readonly inputs: unknown; readonly result: unknown }>();

  /** `inputs` must hold all that `make` reads. Neither they nor the result may be changed afterwards. */
  get<T>(step: string, inputs: unknown, make: () => T): T {
    const last = this.last.get(step);
    if (last && isSameData(last.inputs, inputs)) return last.result as T;
    this.last.delete(step);
    const result = make();
    this.last.set(step, { inputs, result });
    return result;
  }
}
