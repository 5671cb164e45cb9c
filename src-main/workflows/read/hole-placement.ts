// Puts collars into the project's coordinates, and turns azimuths to its grid north.
import { InputError } from '#engine/base/input-error';
import { IGRF_NAME, igrfAt, LATEST_EPOCH } from '#engine/forward/geomagnetism/igrf';
import { pointsFrom } from '#engine/geometry/points';
import type { HoleChoices } from '#main/contract/holes';
import type { ResolvedChoices } from '#main/contract/imports';
import type { DeviationRow, TabledHole } from '#main/formats/holes/collars';
import type { DrillTable } from '#main/formats/holes/table-reading';
import { TO_METRES } from '#main/formats/units';
import { place, type Detail } from '#main/geodesy/placement';

type Plan = Parameters<typeof place>[0];

/** About 100 m. */
const STEP = { metres: 100, degrees: 1e-3 };

/** Years back, to show how fast the declination changes there. */
const LOOK_BACK = 25;

/** At the first collar. */
function modelledDeclination(
  table: string,
  { latitude, longitude }: Awaited<ReturnType<typeof place>>,
  warnings: string[],
): number {
  const remedy = 'Give the declination when they were measured, positive to the east (--declination).';
  if (!latitude || !longitude) throw new InputError(`${table}: its azimuths are magnetic. ${remedy}`);
  const [now, earlier] = [LATEST_EPOCH, LATEST_EPOCH - LOOK_BACK].map(
    (year) => igrfAt({ latitude: latitude[0], longitude: longitude[0], height: 0 }, year).declination,
  );
  warnings.push(
    `${table}: its azimuths are magnetic. Took the declination of the ${IGRF_NAME} for ${LATEST_EPOCH}, ${now.toFixed(1)}°; ${LOOK_BACK} years earlier it was ${earlier.toFixed(1)}°. ${remedy}`,
  );
  return now;
}

export async function placeHoles(
  holes: readonly TabledHole[],
  { name, lengthUnit = 'm' }: Pick<DrillTable, 'name' | 'lengthUnit'>,
  { crs: stated, mineGrid, declination, ellipsoidalHeights }: HoleChoices,
  workingCrs: string | undefined,
  warnings: string[],
) {
  const inDegrees = lengthUnit === 'deg';
  const request = { name, toMetres: inDegrees ? 1 : TO_METRES[lengthUnit], workingCrs, wantsDegrees: true };
  const move = (plan: Plan, choices: Partial<ResolvedChoices>, remarks: string[] = [], details?: Detail[]) =>
    place(plan, { ...request, choices: choices as ResolvedChoices }, remarks, details);
  /** The bearing of a step to the north of each point. Both ends are moved at once, and so by one datum shift. */
  async function turnOf({ x, y }: Plan, step: number, choices: Partial<ResolvedChoices>) {
    const ends = {
      x: Float64Array.from([...x, ...x]),
      y: Float64Array.from([...y, ...y.map((north) => north + step)]),
    };
    const { x: east, y: north } = await move(ends, choices);
    return x.map((_, i) => (Math.atan2(east[x.length + i] - east[i], north[x.length + i] - north[i]) * 180) / Math.PI);
  }
  const given = pointsFrom(holes.map(({ x, y, z }) => [x, y, z]));
  // Collars that state no system are in the project's, which then tells where true north is.
  const choices = { lengthUnit, mineGrid, crs: stated ?? (inDegrees ? null : workingCrs) };
  const details: Detail[] = [];
  const placed = await move(given, { ...choices, ellipsoidalHeights }, warnings, details);
  const gridNorth = await turnOf(given, inDegrees ? STEP.degrees : STEP.metres, choices);

  let trueNorth = new Float64Array(holes.length);
  const first = (...norths: DeviationRow['north'][]) =>
    holes.flatMap(({ deviations }) => deviations).find(({ north }) => norths.includes(north));
  const [magnetic, geographic] = [first('magnetic'), first('true', 'magnetic')];
  const magneticNorth = magnetic && (declination ?? modelledDeclination(magnetic.table, placed, warnings));
  if (geographic && placed.longitude && placed.latitude) {
    const degrees = { x: placed.longitude, y: placed.latitude };
    trueNorth = await turnOf(degrees, STEP.degrees, { lengthUnit: 'deg', crs: 'EPSG:4326', toCrs: placed.crs });
  } else if (geographic) {
    warnings.push(
      `${geographic.table}: with no coordinate system, true north is taken as grid north. They can differ by a few degrees.`,
    );
  }

  /** Degrees clockwise from the project's grid north. */
  const azimuthOf = ({ azimuth, north }: DeviationRow, hole: number) =>
    (azimuth + (north === 'grid' ? gridNorth : trueNorth)[hole] + (north === 'magnetic' ? magneticNorth! : 0) + 720) %
    360;
  return { x: placed.x, y: placed.y, z: placed.z ?? given.z, crs: placed.crs, details, azimuthOf };
}
