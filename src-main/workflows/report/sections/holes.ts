import { counted } from '#engine/base/wording';
import {
  blindTestText,
  logsByProperty,
  MISFIT_DECIMALS,
  testableHoles,
  type HoleResult,
} from '#main/contract/hole-tests';
import { PROPERTIES, type PropertyName } from '#main/contract/quantities';
import { fixedText } from '#main/figures/body-text';
import { figure, numberColumn, paragraph, textColumn, type Block } from '../blocks';
import type { ReportContext } from '../context';
import { drawHoleLogs } from '../figures/charts';

const MAX_LOGS = 8;

function meanOf({ cells }: HoleResult, which: 'measured' | 'recovered'): number | null {
  const length = cells.reduce((sum, { from, to }) => sum + to - from, 0);
  const weight = ({ from, to }: (typeof cells)[number]) => (length > 0 ? (to - from) / length : 1 / cells.length);
  return cells.length > 0 ? cells.reduce((sum, cell) => sum + weight(cell) * cell[which], 0) : null;
}

function logBlocks(property: PropertyName, holes: readonly HoleResult[]): Block[] {
  const { label, unit } = PROPERTIES[property];
  const noun = label.toLowerCase();
  const sampled = holes.filter(({ cells }) => cells.length > 0);
  const logged =
    sampled.length > MAX_LOGS ? sampled.toSorted((a, b) => b.misfit! - a.misfit!).slice(0, MAX_LOGS) : sampled;
  const blind = blindTestText(holes);
  const isTested = holes.some(({ blind }) => blind);
  const which = logged.length < sampled.length ? `the ${MAX_LOGS} holes with the largest misfit` : 'each hole';
  const text = (value?: number | null) =>
    typeof value === 'number' ? fixedText(value, MISFIT_DECIMALS[property]) : '–';
  return [
    {
      type: 'table',
      caption: `Measured and modelled ${noun} in the cells that each hole samples. The misfit is their RMS difference.${isTested ? ' The blind misfit is that of an inversion that leaves the hole out.' : ''}`,
      columns: [
        ...[textColumn('Hole', 1.6), textColumn('Used', 0.6), numberColumn('Cells', 0.6)],
        ...['Mean measured', 'Mean modelled', 'Misfit', ...(isTested ? ['Blind misfit'] : [])].map((title) =>
          numberColumn(`${title}\n${unit}`, 1.3),
        ),
      ],
      rows: holes.map((hole) => [
        ...[hole.name, hole.used ? 'Yes' : 'No', String(hole.cells.length)],
        ...[
          meanOf(hole, 'measured'),
          meanOf(hole, 'recovered'),
          hole.misfit,
          ...(isTested ? [hole.blind?.misfit] : []),
        ].map(text),
      ]),
    },
    ...(blind ? [paragraph(blind)] : []),
    figure(
      drawHoleLogs(logged, `${property === 'density' ? 'Contrast' : label} (${unit})`),
      `Measured and modelled ${noun} down ${which}.`,
    ),
  ];
}

export function holesSection({ run }: ReportContext): Block[] {
  const holes = run.result.holes ?? [];
  if (holes.length === 0) return [];
  const logs = logsByProperty(holes);
  const background = logs.some(({ property }) => property === 'density')
    ? ` Contrasts are relative to ${run.background} g/cm³.`
    : '';
  return [
    paragraph(
      `Of ${counted(holes.length, 'drill hole')}, ${testableHoles(holes).length || 'none'} constrained the model. Agreement with a hole that was used is to be expected; only one that was not used tests the model.${background}`,
    ),
    ...logs.flatMap((log) => logBlocks(log.property, log.holes)),
  ];
}
