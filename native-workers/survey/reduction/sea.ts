// Which of the ground below sea level is under water.
import { InputError } from '#engine/base/input-error';
import { counted, inMetres } from '#engine/base/wording';
import { rangeOf, type Points } from '#engine/geometry/points';
import type { StepField } from '../step';
import type { BelowSeaLevel, SurveyData } from '../survey-data';
import { HEIGHT_TOLERANCE } from './constants';
import { terrainGrid, type TerrainGrid } from './terrain-pyramid';

/** In metres. No dry land is lower: the Dead Sea's shore is near −440. */
const LOWEST_LAND = -450;
/** In metres: the highest that a ship carries its meter. */
const HIGHEST_DECK = 15;
const MAX_CELLS = 1_000_000;
const EVERYWHERE = [-Infinity, Infinity] as const;

export const BELOW_SEA_LEVEL_FIELD: StepField = {
  key: 'belowSeaLevel',
  label: 'Ground below sea level is',
  type: 'choice',
  choices: [
    { value: 'sea', label: 'Sea floor' },
    { value: 'land', label: 'Dry land' },
  ],
  automatic: 'Detected',
};

const toChoose = (value: BelowSeaLevel) =>
  `choose ${value === 'sea' ? 'Sea floor' : 'Dry land'} under “${BELOW_SEA_LEVEL_FIELD.label}” ("${BELOW_SEA_LEVEL_FIELD.key}": "${value}")`;

/** A meter near sea level, and nearer to it than the ground is, is on a ship. */
export const isAfloat = (elevation: number, ground: number) =>
  elevation < HIGHEST_DECK && -ground > Math.abs(elevation) && elevation - ground > 1;

export interface Sea {
  /** Whether ground here is under water, if it is below sea level. */
  floods(east: number, north: number): boolean;
  /** Whether the stations that stand below sea level are on the sea floor. */
  readonly coversStations: boolean;
  readonly warnings: readonly string[];
}

/** A connected piece of ground below sea level. */
interface Basin {
  lowest: number;
  /** It reaches the edge of the terrain, and so may open to the sea. */
  isOpen: boolean;
  hasShip?: boolean;
  hasStation?: boolean;
}

function basinsOf({ columns, rows, mean }: TerrainGrid) {
  const basins: Basin[] = [];
  const basinAt = new Int32Array(mean.length).fill(-1);
  for (let first = 0; first < mean.length; first++) {
    if (!(mean[first] < 0) || basinAt[first] >= 0) continue;
    const basin: Basin = { lowest: 0, isOpen: false };
    basinAt[first] = basins.length;
    for (const stack = [first]; stack.length > 0;) {
      const cell = stack.pop()!;
      const [column, row] = [cell % columns, Math.floor(cell / columns)];
      basin.lowest = Math.min(basin.lowest, mean[cell]);
      basin.isOpen ||= column === 0 || row === 0 || column === columns - 1 || row === rows - 1;
      for (const next of [
        cell - columns,
        cell + columns,
        column > 0 ? cell - 1 : -1,
        column < columns - 1 ? cell + 1 : -1,
      ]) {
        if (!(mean[next] < 0) || basinAt[next] >= 0) continue;
        basinAt[next] = basins.length;
        stack.push(next);
      }
    }
    basins.push(basin);
  }
  return { basins, basinAt };
}

/** A basin is sea if a ship is on it, or if it is open and the stations do not show dry land as low. */
function floodedBasins(terrain: Points, { x, y, z }: SurveyData, standing: readonly number[]) {
  const grid = terrainGrid(terrain, EVERYWHERE, EVERYWHERE, MAX_CELLS);
  const { basins, basinAt } = basinsOf(grid);
  const basinOf = (east: number, north: number): Basin | undefined => basins[basinAt[grid.cellAt(east, north)]];
  z.forEach((elevation, i) => {
    const cell = grid.cellAt(x[i], y[i]);
    if (grid.mean[cell] < -HEIGHT_TOLERANCE && isAfloat(elevation, grid.mean[cell]))
      basins[basinAt[cell]].hasShip = true;
  });
  for (const i of standing) {
    const basin = basinOf(x[i], y[i]);
    if (basin && z[i] < -HEIGHT_TOLERANCE) basin.hasStation = true;
  }
  // A station a little below sea level is in a polder or on a beach, and says nothing of deeper ground.
  const [lowest] = rangeOf(standing.map((i) => z[i]));
  const lowestDry = lowest < -HEIGHT_TOLERANCE ? LOWEST_LAND : lowest < 0 ? lowest - HEIGHT_TOLERANCE : 0;
  const flooded = new Set(
    basins.filter((basin) => !basin.hasStation && (basin.hasShip || (basin.isOpen && basin.lowest < lowestDry))),
  );

  const deepest = (some: readonly Basin[]) => -rangeOf(some.map((basin) => basin.lowest))[0];
  const assumedSeaDepth = deepest([...flooded].filter((basin) => !basin.hasShip && basin.lowest > LOWEST_LAND));
  const assumedLandDepth = deepest(basins.filter((basin) => !flooded.has(basin) && !basin.hasStation));
  const warnings: string[] = [];
  if (assumedSeaDepth > HEIGHT_TOLERANCE)
    warnings.push(
      `Terrain down to ${inMetres(assumedSeaDepth)} below sea level was taken as sea floor. If it is dry land, ${toChoose('land')}.`,
    );
  if (assumedLandDepth > HEIGHT_TOLERANCE)
    warnings.push(
      `A depression down to ${inMetres(assumedLandDepth)} below sea level was taken as dry land. If it is sea floor, ${toChoose('sea')}.`,
    );
  // The shore lies between the grid's cells, so what is in no basin goes with the sea, if there is one.
  const floods = (east: number, north: number) => {
    const basin = basinOf(east, north);
    return basin ? flooded.has(basin) : flooded.size > 0;
  };
  return { floods, warnings };
}

/** `ground` is the elevation under each station, or NaN. The user's choice, `chosen`, holds everywhere. */
export function seaAround(
  data: SurveyData,
  ground: Float64Array,
  terrain: Points | undefined,
  chosen: BelowSeaLevel | null,
): Sea {
  const choice = chosen ?? data.belowSeaLevel;
  if (choice) return { floods: () => choice === 'sea', coversStations: choice === 'sea', warnings: [] };

  const { z } = data;
  const standing = [...z.keys()].filter((i) => z[i] < 0 && !isAfloat(z[i], ground[i]));
  const [lowest] = rangeOf(standing.map((i) => z[i]));
  if (lowest < LOWEST_LAND) {
    throw new InputError(
      `Stations lie down to ${inMetres(-lowest)} below sea level, which is lower than any land. ` +
        `If they are on the sea floor, ${toChoose('sea')}. If they are in a pit or on a local height datum, choose "land".`,
    );
  }
  const low = standing.filter((i) => z[i] < -HEIGHT_TOLERANCE).length;
  const onLand = `Took ${counted(low, 'station')} below sea level to be on dry land. For the sea floor, ${toChoose('sea')}.`;
  const assumptions = low > 0 ? [onLand] : [];
  if (terrain && rangeOf(terrain.z)[0] < 0) {
    const { floods, warnings } = floodedBasins(terrain, data, standing);
    return { floods, coversStations: false, warnings: [...assumptions, ...warnings] };
  }
  const isMarine = z.some((elevation, i) => isAfloat(elevation, ground[i]) || ground[i] < LOWEST_LAND);
  return { floods: () => isMarine, coversStations: false, warnings: assumptions };
}
