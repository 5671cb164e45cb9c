import type { CellVector } from '../linalg/operator';
import type { Fitting } from './fitting';
import type { Iterate, Method, MethodState, StopReason } from './method';

export type RunIterate = Iterate & { readonly models: readonly CellVector[] };

export function* runIterates(
  method: Method,
  fittings: readonly Fitting[],
  models: readonly Float32Array[],
  resumeFrom?: MethodState,
): Generator<Iterate, StopReason> {
  let stop: StopReason = 'no-signal';
  for (const [i, { context, fits }] of fittings.entries()) {
    if (resumeFrom) models[i].set(resumeFrom.arrays.model);
    else if (fits(models[i])) continue;
    const iterates = method.iterate({ ...context, resumeFrom });
    try {
      let next = iterates.next();
      for (; !next.done; next = iterates.next()) {
        models[i].set(next.value.model);
        yield next.value;
      }
      stop = next.value;
    } finally {
      iterates.return(stop);
    }
  }
  return stop;
}
