import { meanOf } from '#engine/base/statistics';

function autocovariance(values: readonly number[]): (lag: number) => number {
  const mean = meanOf(values);
  return (lag) => {
    let sum = 0;
    for (let i = lag; i < values.length; i++) sum += (values[i] - mean) * (values[i - lag] - mean);
    return sum / values.length;
  };
}

/** The effective sample size, by Geyer's initial positive sequence estimator. */
export function effectiveSize(values: readonly number[]): number {
  const at = autocovariance(values);
  if (!(at(0) > 0)) return 1;
  let sum = -at(0);
  for (let lag = 0; lag + 1 < values.length; lag += 2) {
    const pair = at(lag) + at(lag + 1);
    if (pair <= 0) break;
    sum += 2 * pair;
  }
  return values.length * Math.min(1, at(0) / Math.max(sum, 0));
}

/** Geweke's z: the mean of the first tenth against that of the last half, in standard errors. */
export function gewekeScore(values: readonly number[]): number {
  const [early, late] = [values.slice(0, Math.ceil(values.length / 10)), values.slice(values.length >> 1)];
  // A tenth is too short to show its own autocorrelation.
  const variance = (autocovariance(late)(0) * late.length) / effectiveSize(late);
  return (meanOf(early) - meanOf(late)) / Math.sqrt(variance / early.length + variance / late.length) || 0;
}

const MIXED = { acceptance: 0.2, effectiveSize: 30, geweke: 3 };

/** `acceptance` is the share of proposed models that were accepted. The other figures are the worst over the traces. */
export function diagnoseChain(acceptance: number, traces: readonly (readonly number[])[]) {
  const size = Math.min(...traces.map(effectiveSize));
  const geweke = Math.min(99, Math.max(...traces.map((trace) => Math.abs(gewekeScore(trace)))));
  const hasMixed = acceptance >= MIXED.acceptance && size >= MIXED.effectiveSize && geweke <= MIXED.geweke;
  return { acceptance, effectiveSize: size, geweke, hasMixed };
}
