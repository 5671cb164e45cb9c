import { logsByProperty, MISFIT_DECIMALS, misfitOfNothing, type HoleResult } from '#main/contract/hole-tests';
import { PROPERTIES, type PropertyName } from '#main/contract/quantities';

function tableOf(property: PropertyName, holes: readonly HoleResult[]): string {
  const isTested = holes.some(({ blind }) => blind);
  const rows = holes
    .filter(({ cells }) => cells.length > 0)
    .map((hole) => [
      hole.used ? hole.name : `${hole.name} (off)`,
      String(hole.cells.length),
      ...[hole.misfit!, ...(hole.blind ? [hole.blind.misfit, misfitOfNothing(hole)] : [])].map((misfit) =>
        misfit.toFixed(MISFIT_DECIMALS[property]),
      ),
    ]);
  const table = [
    ['Hole', 'Cells', `RMS ${PROPERTIES[property].unit}`, ...(isTested ? ['Blind', 'No body'] : [])],
    ...rows,
  ];
  const width = table.reduce((most, [name]) => Math.max(most, name.length), 0);
  return table
    .map(([name, ...figures]) => name.padEnd(width) + figures.map((figure) => figure.padStart(11)).join(''))
    .join('\n');
}

/** Each sampled hole's misfit to each model, with that of its blind test if it had one. */
export function holeTable(all: readonly HoleResult[]): string {
  const tables = logsByProperty(all).map(({ property, holes }) => tableOf(property, holes));
  return tables.join('\n\n') || 'No drill hole has a sample in the mesh.';
}
