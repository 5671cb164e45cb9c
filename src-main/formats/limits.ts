/** Past these, a file is refused before it is parsed. */
export const LIMITS = {
  /** As stored, and again once decompressed. It is also about the longest text that V8 can hold. */
  fileBytes: 500 * 2 ** 20,
  rows: 10_000_000,
  columns: 2000,
  /** Rows times columns. Each takes 8 bytes, however short it is in the file. */
  tableCells: 200_000_000,
  /** A workbook once decompressed. Parsing takes many times this much memory. */
  workbookBytes: 100 * 2 ** 20,
  /** Rows times columns, out to a sheet's farthest value. */
  sheetCells: 20_000_000,
  archiveMembers: 10_000,
  cellsAlongAxis: 20_000,
};

/** No coordinate on Earth is larger, in any unit that is read. */
export const MAX_COORDINATE = 1e9;
