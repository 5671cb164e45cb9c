/** Columns of numbers, each written with every digit that it has. */
export function writeNumberCsv(columns: Readonly<Record<string, ArrayLike<number>>>): string {
  const lists = Object.values(columns);
  const rows = Array.from({ length: lists[0].length }, (_, row) => lists.map((list) => list[row]).join(','));
  return `${[Object.keys(columns).join(','), ...rows].join('\n')}\n`;
}
