// The tutorial's survey and drill holes, as a field crew would hand them in.
import proj4 from 'proj4';
import { seededRandom } from '#engine/base/random';
import { ellipsoid } from '#engine/geometry/solids';
import { drillTables } from '#engine/simulation/synthetic/drilling';
import { paddedMesh } from '#engine/simulation/synthetic/meshes';
import { synthesize } from '#engine/simulation/synthetic/recipe';
import { applyStep } from '#engine/survey/steps';
import { startPool } from '#main/runtime/node-pool';

const [EAST, NORTH] = [452_000, 7_551_000];
const toDegrees = proj4('+proj=utm +zone=54 +south +datum=WGS84', 'WGS84').forward;
const HOST = 2.67;
const NOISE = 0.015;
const BLUNDER = { station: 137, mGal: 0.9 };

const ground = (east, north) => 380 + 60 * Math.exp(-(((east - EAST - 0.35 * (north - NORTH) - 350) / 420) ** 2));
const lens = () =>
  ellipsoid({ centre: [EAST + 780, NORTH + 850, 230], radii: [190, 270, 75], dip: 50, dipDirection: 90, density: 1 });

/** What the reductions leave of readings of zero. */
function reductionsAt({ x, y, z }, latitude) {
  const steps = [{ type: 'normal-gravity' }, { type: 'free-air' }, { type: 'bouguer', density: HOST }];
  const zeros = { x, y, z, latitude, values: z.map(() => 0) };
  return steps.reduce((data, step) => applyStep(data, step, { earlier: [] }, 'The tutorial').data, zeros).values;
}

function survey(recipe) {
  const [{ stations, values }] = synthesize(startPool(1), recipe).surveys;
  const random = seededRandom(2);
  const reductions = reductionsAt(
    stations,
    stations.x.map((east, i) => toDegrees([east, stations.y[i]])[1]),
  );
  const rows = Array.from(values, (anomaly, i) => {
    const [east, north, elevation] = [stations.x[i], stations.y[i], stations.z[i]];
    const [longitude, latitude] = toDegrees([east, north]);
    const regional = -31 + 0.0022 * (east - EAST) - 0.0009 * (north - NORTH);
    const error = NOISE * random.normal() + (i + 1 === BLUNDER.station ? BLUNDER.mGal : 0);
    const gravity = regional + anomaly + error - reductions[i];
    return [`R${i + 1}`, longitude.toFixed(7), latitude.toFixed(7), elevation.toFixed(2), gravity.toFixed(3)];
  });
  return [['Station', 'Longitude', 'Latitude', 'Elevation (m)', 'Observed gravity (mGal)'], ...rows];
}

/** The text of each file, by its name. */
export function fieldFiles() {
  const recipe = {
    mesh: paddedMesh([EAST, NORTH, 520], 64, 32),
    ground,
    bodies: [lens()],
    scatter: { count: 400, height: 0 },
    noise: { ofReading: 0 },
  };
  const { collars, samples } = drillTables(
    recipe,
    [720, 840].map((x) => [EAST + x, NORTH + 850, 0, -90, 400]),
    0.02,
  );
  return { 'ridge.csv': `${survey(recipe).join('\n')}\n`, 'ridge-collars.csv': collars, 'ridge-density.csv': samples };
}
