// A magnetometer samples faster than its receiver fixes a position.

/** In milliseconds. Across a longer outage a drone may have turned. */
export const LONGEST_OUTAGE = 5000;

/** Fills the gaps in `values`, linearly in `time`, between fixes no more than `longest` apart. */
export function fillBetweenFixes(values: Float64Array, time: ArrayLike<number>, longest = LONGEST_OUTAGE): void {
  for (let row = 0, last = -1; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    const span = time[row] - time[last];
    for (let gap = last + 1; span >= 0 && span <= longest && gap < row; gap++)
      values[gap] = values[last] + (span && ((values[row] - values[last]) * (time[gap] - time[last])) / span);
    last = row;
  }
}

/** Gives the rows just before the first fix and just after the last its value. This suits a height, which changes slowly. */
export function holdEnds(values: Float64Array, time: ArrayLike<number>): void {
  const [first, last] = [values.findIndex(Number.isFinite), values.findLastIndex(Number.isFinite)];
  values.forEach((_, row) => {
    const end = Math.min(Math.max(row, first), last);
    if (Math.abs(time[row] - time[end]) <= LONGEST_OUTAGE) values[row] = values[end];
  });
}
