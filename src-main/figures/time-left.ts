/**
 * Revises an estimate as work goes on. The result takes the fraction done, and gives the seconds left. The first steps
 * are the slowest, so it passes from the estimate to the pace of the work only as that is done, or the estimate is spent.
 */
export function timeLeft(estimate: number | null, now = () => performance.now() / 1000) {
  const started = now();
  let first: { readonly time: number; readonly fraction: number } | undefined;
  return (fraction: number): number | null => {
    const time = now();
    first ??= { time, fraction };
    const unspent = estimate && estimate > time - started ? estimate - (time - started) : null;
    if (fraction <= first.fraction) return unspent;
    const atPace = ((time - first.time) * (1 - fraction)) / (fraction - first.fraction);
    const done = (fraction - first.fraction) / (1 - first.fraction);
    return unspent ? unspent + done * (atPace - unspent) : atPace;
  };
}
