/**
 * Revises an estimate as work goes on. The result takes the fraction done, and gives the seconds left: from the pace
 * since it was first called, and until there is a pace, from the estimate.
 */
export function timeLeft(estimate: number | null, now = () => performance.now() / 1000) {
  const started = now();
  let first: { readonly time: number; readonly fraction: number } | undefined;
  return (fraction: number): number | null => {
    const time = now();
    first ??= { time, fraction };
    if (fraction > first.fraction) return ((time - first.time) * (1 - fraction)) / (fraction - first.fraction);
    return estimate && estimate > time - started ? estimate - (time - started) : null;
  };
}
