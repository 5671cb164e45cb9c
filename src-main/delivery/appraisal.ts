import { bodyMeasurer, connectedCells } from '../../native-workers/appraisal/bodies';
import { footprintOf } from '../../native-workers/appraisal/footprint';
import { massBalance } from '../../native-workers/appraisal/mass-balance';
import { tonnageCurve } from '../../native-workers/appraisal/tonnage';
import { cellFinder } from '../../native-workers/geometry/cell-model';
import type { Appraisal, NamedBody } from '../api/delivery';
import type { FinishedRun } from './finished-run';

/** A model near its noise has bodies by the thousand, which no one reads. */
export const LISTED_BODIES = 100;

/** A run's bodies, measured as they are asked for. `ranks` has the rank of each cell's body, or zero. */
export function bodiesOf({ model, background, bodyNotes }: FinishedRun, cutOff: number) {
  const groups = connectedCells(model, cutOff);
  const ranks = new Int32Array(model.values.length);
  groups.forEach((cells, index) => cells.forEach((cell) => (ranks[cell] = index + 1)));

  // Where named bodies have merged, the name pinned to the strongest cell wins.
  const cellAt = cellFinder(model.mesh);
  const pins = bodyNotes
    .map(({ at }, index) => ({ index, cell: cellAt(...at) }))
    .filter(({ cell }) => ranks[cell] > 0)
    .sort((a, b) => Math.abs(model.values[a.cell]) - Math.abs(model.values[b.cell]));
  const noteIndices = new Map(pins.map(({ index, cell }) => [ranks[cell], index]));

  const measure = bodyMeasurer(model, background);
  const largest = (count: number) =>
    groups.slice(0, count).map((cells, index): NamedBody => {
      const noteIndex = noteIndices.get(index + 1);
      const { name, note } = bodyNotes[noteIndex ?? -1] ?? { name: '', note: '' };
      const rank = index + 1;
      return { ...measure(cells), rank, name: name || `${cutOff < 0 ? 'Light' : 'Dense'} ${rank}`, note, noteIndex };
    });
  return { groups, ranks, largest };
}

export function appraise(run: FinishedRun, cutOff: number): Appraisal {
  const { model, background, readings } = run;
  const { groups, largest } = bodiesOf(run, cutOff);
  return {
    cutOff,
    background,
    bodies: largest(LISTED_BODIES).map((body, at) => ({ ...body, footprint: footprintOf(model.mesh, groups[at]) })),
    count: groups.length,
    curve: tonnageCurve(model, cutOff < 0 ? -1 : 1, background),
    balance: massBalance(model, readings, readings.observed),
  };
}
