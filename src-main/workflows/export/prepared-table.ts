// A prepared survey, or a filtered grid of it, as a table that the importer can read back.
import { nodeAt, type Grid } from '#engine/geometry/grid';
import type { Labels } from '#engine/survey/survey-data';
import type { SurveyData } from '#main/contract/preparation';
import { writeColumnsCsv } from '#main/formats/export/csv';

type Columns = Record<string, Float64Array | readonly string[]>;

const csvOf = (columns: Columns) =>
  writeColumnsCsv(Object.entries(columns).map(([key, values]) => ({ key, meaning: key, values })));

export function gridCsv(grid: Grid, elevation: number, name: string) {
  const filled = [...grid.values.keys()].filter((node) => !Number.isNaN(grid.values[node]));
  const places = filled.map((node) => nodeAt(grid, node % grid.columns, Math.floor(node / grid.columns)));
  return csvOf({
    x: Float64Array.from(places, ([x]) => x),
    y: Float64Array.from(places, ([, y]) => y),
    z: Float64Array.from(filled, () => elevation),
    [name]: Float64Array.from(filled, (node) => grid.values[node]),
  });
}

/** As numbers where that changes nothing, since text that starts with a minus sign is escaped for spreadsheets. */
function labelColumn({ names, indices }: Labels) {
  const column = Array.from(indices, (index) => names[index]);
  return names.every((name) => String(Number(name)) === name) ? Float64Array.from(column, Number) : column;
}

/** The names are those that the importer detects. */
export function readingsCsv(parts: readonly SurveyData[]) {
  const columns = parts.flatMap(({ component, atPole, values, deviations }) => [
    [atPole ? `${component}_rtp` : component, values],
    ...(deviations ? [[parts.length > 1 ? `${component}_sd` : 'sd', deviations]] : []),
  ]);
  const [{ x, y, z, ground, line, station }] = parts;
  return csvOf({
    x,
    y,
    z,
    ...Object.fromEntries(columns),
    ...(ground?.every(Number.isFinite) && { dem: ground }),
    ...(line && { line: labelColumn(line) }),
    ...(station && { station: labelColumn(station) }),
  });
}
