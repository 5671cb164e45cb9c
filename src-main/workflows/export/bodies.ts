import { bodyMeasurer, type Body } from '#engine/appraisal/bodies';
import { footprintOf } from '#engine/appraisal/footprint';
import { bodyDirection, mayBeInduced } from '#engine/appraisal/body-direction';
import { massBalance } from '#engine/appraisal/mass-balance';
import { halfOf, peakContrast, tonnageCurve } from '#engine/appraisal/tonnage';
import { cellFinder, indicesOf } from '#engine/geometry/cell-model';
import { coveredArea } from '#engine/geometry/surface';
import { SUPPORT_THRESHOLD, isInverted, signName } from '#main/contract/cell-properties';
import type { BodyInventory, NamedBody } from '#main/contract/run-outputs';
import { listText } from '#main/figures/number-text';
import { trustOfBodies } from './body-appraisals';
import { isDemagnetized, otherOf, readingsOf, surveysSensitiveTo, type FinishedRun } from './finished-run';
import { rankedBodies, storedCutOffs } from './ranked-bodies';

/** A noisy model can have thousands of bodies. */
export const LISTED_BODIES = 100;

/** The background density in g/cm³. For any other property it is NaN, so that no tonnage is computed. */
const backgroundOf = ({ shown, background }: FinishedRun) => (shown === 'density' ? background : NaN);

/** Volume-weighted means of the run's other cell properties over a group of cells. */
function otherPropertiesOf(run: FinishedRun) {
  const { model, magnetization, support, surveys } = run;
  const { dx, dy, dz } = model.mesh;
  const other = otherOf(run)?.model.values;
  const field = surveys.find((survey) => survey.field)?.field;
  return (
    cells: Int32Array,
    fringe: Int32Array,
    body: Body,
  ): Pick<NamedBody, 'otherMean' | 'direction' | 'constrained'> => {
    const meanOf = (valueOf: (cell: number) => number) => {
      let [sum, volume] = [0, 0];
      for (const cell of cells) {
        const [i, j, k] = indicesOf(model.mesh, cell);
        volume += dx[i] * dy[j] * dz[k];
        sum += dx[i] * dy[j] * dz[k] * valueOf(cell);
      }
      return sum / volume;
    };
    const direction = magnetization && field && bodyDirection(model.mesh, magnetization, { cells, fringe }, field);
    return {
      ...(other && { otherMean: meanOf((cell) => other[cell]) }),
      ...(direction && {
        direction: { ...direction, isInduced: isDemagnetized(run) || mayBeInduced(direction, body, field) },
      }),
      ...(support && { constrained: meanOf((cell) => Number(support[cell] >= SUPPORT_THRESHOLD)) }),
    };
  };
}

/** The main body's cut-off, or half the peak of a model that has neither a body nor a cut-off. */
export const mainCutOff = (run: FinishedRun) =>
  rankedBodies(run)[0]?.cutOff ?? storedCutOffs(run)[0] ?? halfOf(peakContrast(run.model.values));

/**
 * A run's bodies, measured as they are asked for. With no cut-off, they have the run's own. `ranks` has the rank of
 * each cell's body, or zero.
 */
export function bodiesOf(run: FinishedRun, cutOff?: number) {
  const { model, property, shown } = run;
  const bodyNotes = run.interpretation.notes;
  const ranked = rankedBodies(run, cutOff);
  const groups = ranked.map(({ cells }) => cells);
  const ranks = new Int32Array(model.values.length);
  groups.forEach((cells, index) => cells.forEach((cell) => (ranks[cell] = index + 1)));

  // Where named bodies have merged, the name pinned to the strongest cell wins.
  const cellAt = cellFinder(model.mesh);
  const pins = bodyNotes
    .map(({ at }, index) => ({ index, cell: cellAt(...at) }))
    .filter(({ cell }) => ranks[cell] > 0)
    .sort((a, b) => Math.abs(model.values[a.cell]) - Math.abs(model.values[b.cell]));
  const noteIndices = new Map(pins.map(({ index, cell }) => [ranks[cell], index]));

  const [measure, otherProperties] = [bodyMeasurer(model, backgroundOf(run)), otherPropertiesOf(run)];
  const kindOf = (sign: number) => (isInverted(shown) ? signName(shown, sign) : 'Zone');
  const trust = trustOfBodies(run, ranked);
  const mergedText = (rank: number, noteIndex?: number) => {
    const merged = pins
      .filter(({ index, cell }) => ranks[cell] === rank && index !== noteIndex)
      .map(({ index }) => bodyNotes[index])
      .map(({ name, note }) => `${name || 'an unnamed body'}${note && ` (${note})`}`);
    return merged.length > 0 ? `At this cut-off it includes ${listText(merged)}.` : '';
  };
  const largest = (count: number) =>
    ranked.slice(0, count).map(({ cells, fringe, ...own }, index): NamedBody => {
      const noteIndex = noteIndices.get(index + 1);
      const { name, note } = bodyNotes[noteIndex ?? -1] ?? { name: '', note: '' };
      const [rank, measured] = [index + 1, measure(cells, fringe)];
      return {
        ...measured,
        ...own,
        ...otherProperties(cells, fringe, measured),
        ...trust[index],
        property,
        rank,
        name: name || `${kindOf(own.cutOff)} ${rank}`,
        note,
        noteIndex,
        merged: mergedText(rank, noteIndex),
      };
    });
  return { groups, ranks, largest };
}

/** Gauss's law needs gz over a surface. Of surveys at different heights, those that cover the most are taken. */
function balanceOf({ model, surveys }: FinishedRun) {
  const [readings] = (['ground', 'airborne'] as const)
    .map((level) => readingsOf(surveys.filter(({ component, placement }) => component === 'gz' && placement === level)))
    .map((columns) => ({ columns, area: columns.x.length > 2 ? coveredArea(columns) : 0 }))
    .sort((a, b) => b.area - a.area);
  return massBalance(model, readings.columns, readings.columns.observed);
}

export function appraise(run: FinishedRun, given?: number): BodyInventory {
  const { model, background, property } = run;
  const { groups, largest } = bodiesOf(run, given);
  const cutOff = given ?? mainCutOff(run);
  return {
    property,
    cutOff,
    cutOffs: given === undefined ? storedCutOffs(run) : [given],
    members: rankedBodies(run, given).map((body) => ({ cutOff: body.cutOff, cells: Float64Array.from(body.cells) })),
    mesh: model.mesh,
    background,
    bodies: largest(LISTED_BODIES).map((body, at) => ({ ...body, footprint: footprintOf(model.mesh, groups[at]) })),
    count: groups.length,
    curve: tonnageCurve(model, cutOff < 0 ? -1 : 1, backgroundOf(run)),
    balance: property === 'density' ? balanceOf(run) : null,
    hasRegional: surveysSensitiveTo(run, property).some(
      ({ regional = run.result.settings.regional }) => regional && regional !== 'none',
    ),
  };
}

/** A user's note may lack its full stop. */
export const notesText = (note: string, more: string) =>
  note && more ? `${note.replace(/(?<![.?!])$/, '.')} ${more}` : note || more;
