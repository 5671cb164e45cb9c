import type { HoleResult } from '../../api/records';
import { fixedText } from '../../figures/body-text';
import { plural } from '../../formats/source';
import { figure, numberColumn, paragraph, textColumn, type Block } from '../blocks';
import { drawHoleLogs } from '../figures/charts';
import type { Study } from '../study';

const MOST_LOGS = 8;

function meanText({ cells }: HoleResult, which: 'measured' | 'recovered'): string {
  const length = cells.reduce((sum, { from, to }) => sum + to - from, 0);
  const weight = ({ from, to }: (typeof cells)[number]) => (length > 0 ? (to - from) / length : 1 / cells.length);
  return cells.length > 0
    ? fixedText(
        cells.reduce((sum, cell) => sum + weight(cell) * cell[which], 0),
        3,
      )
    : '–';
}

export function holesSection({ run }: Study): Block[] {
  const holes = run.result.holes ?? [];
  if (holes.length === 0) return [];
  const sampled = holes.filter(({ cells }) => cells.length > 0);
  const logged =
    sampled.length > MOST_LOGS ? sampled.toSorted((a, b) => b.misfit! - a.misfit!).slice(0, MOST_LOGS) : sampled;
  const isTested = holes.some(({ blind }) => blind);
  const which = logged.length < sampled.length ? `the ${MOST_LOGS} holes that the model matches worst` : 'each hole';
  return [
    paragraph(
      `Of ${plural(holes.length, 'drill hole')}, ${holes.filter(({ used }) => used).length || 'none'} constrained the model. Agreement with a hole that was used is to be expected; only one that was not used tests the model. Contrasts are relative to ${run.background} g/cm³.`,
    ),
    {
      type: 'table',
      caption: `Measured and modelled contrast in the cells that each hole samples. The misfit is their root-mean-square difference.${isTested ? ' The blind misfit is that of a model made without the hole.' : ''}`,
      columns: [
        ...[textColumn('Hole', 1.6), textColumn('Used', 0.6), numberColumn('Cells', 0.6)],
        ...['Mean measured', 'Mean in the model', 'Misfit', ...(isTested ? ['Blind misfit'] : [])].map((title) =>
          numberColumn(`${title}\ng/cm³`, 1.3),
        ),
      ],
      rows: holes.map((hole) => [
        ...[hole.name, hole.used ? 'Yes' : 'No', String(hole.cells.length)],
        ...[
          meanText(hole, 'measured'),
          meanText(hole, 'recovered'),
          hole.misfit === null ? '–' : fixedText(hole.misfit, 3),
          ...(isTested ? [hole.blind ? fixedText(hole.blind.misfit, 3) : '–'] : []),
        ],
      ]),
    },
    ...(logged.length > 0
      ? [figure(drawHoleLogs(logged), `Measured and modelled density contrast down ${which}.`)]
      : []),
  ];
}
