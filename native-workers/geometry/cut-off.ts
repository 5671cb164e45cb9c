/** Whether a value reaches a cut-off: upward from one that is positive or zero, downward from a negative one. */
export function reaches(cutOff: number): (value: number) => boolean {
  // Models are kept in 32 bits, and a cell held at a bound must reach a cut-off typed as that bound.
  const level = Math.fround(cutOff);
  return cutOff < 0 ? (value) => value <= level : (value) => value >= level && value > 0;
}
