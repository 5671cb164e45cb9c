// Puts collars into the project's coordinates, and turns azimuths to its grid north.
import { InputError } from '../../native-workers/input-error';
import type { HoleChoices } from '../api/holes';
import type { ResolvedChoices } from '../api/imports';
import type { DeviationRow, TabledHole } from '../formats/holes/collars';
import type { Reading } from '../formats/holes/table-reading';
import { TO_METRES } from '../formats/units';
import { place } from './placement';

type Plan = Parameters<typeof place>[0];

/** About 100 m. */
const STEP = { metres: 100, degrees: 1e-3 };

const bearings = (from: Plan, to: Plan) =>
  from.x.map((x, i) => (Math.atan2(to.x[i] - x, to.y[i] - from.y[i]) * 180) / Math.PI);
const northOf = ({ x, y }: Plan, step: number) => ({ x, y: y.map((north) => north + step) });

export async function placeHoles(
  holes: readonly TabledHole[],
  { name, lengthUnit = 'm' }: Pick<Reading, 'name' | 'lengthUnit'>,
  { crs: stated, mineGrid, declination }: HoleChoices,
  workingCrs: string | undefined,
  warnings: string[],
) {
  const inDegrees = lengthUnit === 'deg';
  const move = (plan: Plan, choices: Partial<ResolvedChoices>, remarks: string[] = []) =>
    place(
      plan,
      {
        name,
        choices: choices as ResolvedChoices,
        toMetres: inDegrees ? 1 : TO_METRES[lengthUnit],
        workingCrs,
        wantsDegrees: true,
      },
      remarks,
    );
  const given = { x: Float64Array.from(holes, ({ x }) => x), y: Float64Array.from(holes, ({ y }) => y) };
  // Collars that state no system are in the project's, which then tells where true north is.
  const choices = { lengthUnit, mineGrid, crs: stated ?? (inDegrees ? null : workingCrs) };
  const placed = await move(given, choices, warnings);
  const gridNorth = bearings(placed, await move(northOf(given, inDegrees ? STEP.degrees : STEP.metres), choices));

  let trueNorth = new Float64Array(holes.length);
  const first = (...norths: DeviationRow['north'][]) =>
    holes.flatMap(({ deviations }) => deviations).find(({ north }) => norths.includes(north));
  const [magnetic, geographic] = [first('magnetic'), first('true', 'magnetic')];
  if (magnetic && typeof declination !== 'number') {
    throw new InputError(
      `${magnetic.table}: its azimuths are magnetic. Give the declination when they were measured, positive to the east (--declination).`,
    );
  }
  if (geographic && placed.longitude && placed.latitude) {
    const degrees = { x: placed.longitude, y: placed.latitude };
    const toGrid = (plan: Plan) => move(plan, { lengthUnit: 'deg', crs: 'EPSG:4326', toCrs: placed.crs });
    trueNorth = bearings(await toGrid(degrees), await toGrid(northOf(degrees, STEP.degrees)));
  } else if (geographic) {
    warnings.push(
      `${geographic.table}: with no coordinate system, true north is taken as grid north. They can differ by a few degrees.`,
    );
  }

  /** Degrees clockwise from the project's grid north. */
  const azimuthOf = ({ azimuth, north }: DeviationRow, hole: number) =>
    (azimuth + (north === 'grid' ? gridNorth : trueNorth)[hole] + (north === 'magnetic' ? declination! : 0) + 720) %
    360;
  return { x: placed.x, y: placed.y, crs: placed.crs, azimuthOf };
}
