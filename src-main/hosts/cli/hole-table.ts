import { misfitOfNothing } from '../../api/hole-tests';
import type { HoleResult } from '../../api/records';

/** Each sampled hole's misfit, with that of its blind test if it had one. */
export function holeTable(holes: readonly HoleResult[]): string {
  const isTested = holes.some(({ blind }) => blind);
  const rows = holes
    .filter(({ cells }) => cells.length > 0)
    .map((hole) => [
      hole.used ? hole.name : `${hole.name} (off)`,
      String(hole.cells.length),
      hole.misfit!.toFixed(3),
      ...(hole.blind ? [hole.blind.misfit.toFixed(3), misfitOfNothing(hole).toFixed(3)] : []),
    ]);
  if (rows.length === 0) return 'No drill hole has a sample in the mesh.';
  const table = [['Hole', 'Cells', 'RMS g/cm³', ...(isTested ? ['Blind', 'No body'] : [])], ...rows];
  const width = table.reduce((most, [name]) => Math.max(most, name.length), 0);
  return table
    .map(([name, ...figures]) => name.padEnd(width) + figures.map((figure) => figure.padStart(11)).join(''))
    .join('\n');
}
