import { counterpartsOf } from '#engine/appraisal/spread';
import { aimAt, suggestHole } from '#engine/appraisal/targeting';
import { InputError } from '#engine/base/input-error';
import { alongHole, holeTracer } from '#engine/geometry/desurvey';
import { pointsFrom } from '#engine/geometry/points';
import type { Surface } from '#engine/geometry/surface';
import { MAX_HOLE_LENGTH, type PlannedHole } from '#main/contract/drill-plan';
import type { RigLimits } from '#main/contract/appraisal-results';
import { beyondText } from '#main/figures/body-text';
import { holeLog } from '#main/figures/hole-log';
import { coordinate } from '#main/formats/export/bytes';
import type { Column } from '#main/formats/export/content';
import { mainCutOff } from './bodies';
import { alternativesOf, alternativeModelsOf } from './body-appraisals';
import type { FinishedRun } from './finished-run';
import { bodyOfRank, rankedBodies } from './ranked-bodies';
import { columnsOver, type Table } from './tables';

/** Of the holes that are not yet planned, the one that crosses the body of this rank in the most of a run's models. */
export function holeForBody(
  run: FinishedRun,
  ground: Surface,
  cutOff: number | undefined,
  rank: number,
  wanted: RigLimits,
) {
  const [{ cells }, bodies] = [bodyOfRank(run, cutOff, rank), rankedBodies(run, cutOff)];
  const groups = bodies.map((body) => body.cells);
  const others = Array.from(alternativesOf(run, bodies), (other) => counterpartsOf(groups, other)[rank - 1].cells);
  const limits = { ...wanted, length: wanted.length ?? MAX_HOLE_LENGTH };
  const [aim, planned = []] = [aimAt(run.model, cells), run.interpretation.holes];
  const suggestion = suggestHole(run.model.mesh, ground, [cells, ...others], limits, aim, planned);
  if (!suggestion)
    throw new InputError(
      `No hole of at most ${limits.length} m that dips by ${limits.dips.join('° to ')}° reaches that body from within the mesh${planned.length > 0 ? ', unless it repeats a planned one' : ''}.`,
    );
  const { hits, ...hole } = suggestion;
  return hole;
}

/** With no cut-off, a hole takes that of the first in rank of the bodies that it meets, or else the main body's. */
export function logsOf(run: FinishedRun, given?: number) {
  const others = alternativeModelsOf(run);
  const cutOffFor = (hole: PlannedHole) => {
    const met = new Set(holeTracer(run.model.mesh)(hole).map(({ cell }) => cell));
    return rankedBodies(run).find(({ cells }) => cells.some((cell) => met.has(cell)))?.cutOff ?? mainCutOff(run);
  };
  return (run.result.trust?.plannedHoles ?? []).map((hole) => {
    const cutOff = given ?? cutOffFor(hole);
    return { hole, cutOff, log: holeLog(hole, run.model, others, cutOff) };
  });
}

function directionsOf(holes: readonly PlannedHole[]): Column[] {
  const { numbers } = columnsOver(holes);
  return [
    numbers('azimuth', 'Azimuth, clockwise from grid north (degrees)', ({ azimuth }) => azimuth),
    numbers('dip', 'Dip, negative down (degrees)', ({ dip }) => dip),
  ];
}

/** A row for each collar. */
export function collarTable(run: FinishedRun, cutOff?: number): Table {
  const holes = logsOf(run, cutOff).map(({ hole, log }) => ({ ...hole, log, end: alongHole(hole)(hole.length) }));
  const { numbers, texts } = columnsOver(holes);
  const target = cutOff === undefined ? 'a body' : `rock ${beyondText(cutOff, run.legend.unit)}`;
  return {
    name: 'Planned holes',
    points: pointsFrom(holes.map(({ collar }) => collar.map(coordinate))),
    columns: [
      texts('name', 'Hole', ({ name }) => name),
      numbers('length', 'Length (m)', ({ length }) => length),
      ...directionsOf(holes),
      ...['Easting', 'Northing', 'Elevation'].map((axis, i) =>
        numbers(`end_${'xyz'[i]}`, `${axis} of the end of hole (m)`, ({ end }) => end[i]),
      ),
      numbers('hits', `Models in which it intersects ${target}`, ({ log }) => log.hits),
      numbers('models', 'Models tested', ({ log }) => log.models),
    ],
    remarks: ['Each position is a collar.'],
  };
}

/** The collar and downhole survey tables that a drilling database takes. */
export function drillTables(holes: readonly PlannedHole[]): Record<'collars' | 'deviations', Column[]> {
  const ends = holes.flatMap((hole) => [0, hole.length].map((depth) => ({ ...hole, depth })));
  const [collars, surveys] = [columnsOver(holes), columnsOver(ends)];
  return {
    collars: [
      collars.texts('hole', '', ({ name }) => name),
      ...['x', 'y', 'z'].map((key, i) => collars.numbers(key, '', ({ collar }) => collar[i])),
      collars.numbers('length', '', ({ length }) => length),
    ],
    deviations: [
      surveys.texts('hole', '', ({ name }) => name),
      surveys.numbers('depth', '', ({ depth }) => depth),
      ...directionsOf(ends),
    ],
  };
}
