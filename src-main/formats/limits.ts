/** Past these, a file is refused before it is parsed. */
export const LIMITS = {
  /** As stored, and again once decompressed. It is also about the longest text that V8 can hold. */
  fileBytes: 500 * 2 ** 20,
  rows: 10_000_000,
  columns: 2000,
  cellsAlongAxis: 20_000,
};
