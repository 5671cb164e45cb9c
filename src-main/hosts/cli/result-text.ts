// A run's appraisals, rock units and drill-hole misfits, as text for a terminal.
import {
  blindTestText,
  logsByProperty,
  MISFIT_DECIMALS,
  zeroModelMisfit,
  type HoleResult,
} from '#main/contract/hole-tests';
import { PROPERTIES, type PropertyName } from '#main/contract/quantities';
import type { AppraisalFinding, AppraisalResult } from '#main/contract/appraisal-results';
import type { ModelledUnit } from '#main/contract/rock-units';
import { accountOf, spreadText } from '#main/figures/appraisal-text';
import { AMOUNTS_MEANING, unitColumns } from '#main/figures/unit-text';
import { oneLine } from '#main/formats/text/markup';
import { withAsciiSpaces } from './output';

function linesOf(finding: AppraisalFinding): string[] {
  const { title, summary, facts, limits } = accountOf(finding);
  const bodies = finding.kind === 'ensemble' ? finding.bodies : [];
  return [
    `${title}${finding.about === 'density' ? '' : ` (${finding.about})`}`,
    ...[
      summary,
      ...Object.entries(facts).flatMap(([label, text]) => (text ? `${label}: ${text}` : [])),
      ...bodies.map(
        (body) =>
          `${body.name ?? 'Body'} at ${body.anchor.map(Math.round).join(',')}. ${spreadText(body, finding.about)}`,
      ),
      ...(limits ? [limits] : []),
    ].map((line) => `  ${line}`),
  ];
}

export const appraisalText = ({ findings }: AppraisalResult) => withAsciiSpaces(findings.flatMap(linesOf).join('\n'));

/** Each row is a name, and then figures in columns of one width. */
export function alignedTable(table: readonly (readonly string[])[], figureWidth: number): string {
  const width = table.reduce((most, [name]) => Math.max(most, name.length), 0);
  return table
    .map(([name, ...figures]) => name.padEnd(width) + figures.map((figure) => figure.padStart(figureWidth)).join(''))
    .join('\n');
}

function misfitTable(property: PropertyName, holes: readonly HoleResult[]): string {
  const isTested = holes.some(({ blind }) => blind);
  const rows = holes
    .filter(({ cells }) => cells.length > 0)
    .map((hole) => [
      hole.used ? hole.name : `${hole.name} (off)`,
      String(hole.cells.length),
      ...[hole.misfit!, ...(hole.blind ? [hole.blind.misfit, zeroModelMisfit(hole)] : [])].map((misfit) =>
        misfit.toFixed(MISFIT_DECIMALS[property]),
      ),
    ]);
  const table = [
    ['Hole', 'Cells', `RMS ${PROPERTIES[property].unit}`, ...(isTested ? ['Blind', 'Zero model'] : [])],
    ...rows,
  ];
  return [alignedTable(table, 11), blindTestText(holes)].filter(Boolean).join('\n');
}

/** Each sampled hole's misfit to each model, with that of its blind test if it had one. */
export function holeTable(all: readonly HoleResult[]): string {
  const tables = logsByProperty(all).map(({ property, holes }) => misfitTable(property, holes));
  return tables.join('\n\n') || 'No drill hole has a sample in the mesh.';
}

export function unitTable(units: readonly ModelledUnit[]): string {
  const columns = unitColumns(units);
  const table = [
    ['Unit', ...columns.map(({ title }) => title)],
    ['', ...columns.map(({ unit }) => unit)],
    ...units.map(({ number, name }, row) => [`${number} ${oneLine(name)}`, ...columns.map(({ cells }) => cells[row])]),
  ];
  const width = 2 + Math.max(...table.flatMap((row) => row.slice(1).map(({ length }) => length)));
  return `${alignedTable(table, width)}\n${AMOUNTS_MEANING}`;
}
