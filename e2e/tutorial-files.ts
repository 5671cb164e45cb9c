// The tutorial's survey and drill holes, as a field crew would hand them in.
import proj4 from 'proj4';
import { cellAt, edgesOf } from '../native-workers/geometry/mesh';
import { seededRandom } from '../native-workers/random';
import { ellipsoid } from '../native-workers/synthetic/bodies';
import { paddedMesh } from '../native-workers/synthetic/meshes';
import { synthesize } from '../native-workers/synthetic/recipe';
import { startPool } from '../src-main/jobs/node-pool';

const [EAST, NORTH] = [452_000, 7_551_000];
const toDegrees = proj4('+proj=utm +zone=54 +south +datum=WGS84', 'WGS84').forward;
const HOST = 2.67;
const NOISE = 0.015;
const BLUNDER = { station: 137, mGal: 0.9 };

const ground = (east, north) => 380 + 60 * Math.exp(-(((east - EAST - 0.35 * (north - NORTH) - 350) / 420) ** 2));
const lens = () =>
  ellipsoid({ centre: [EAST + 780, NORTH + 850, 230], radii: [190, 270, 75], dip: 50, dipDirection: 90, density: 1 });

function normalGravity(latitude) {
  const sine2 = Math.sin((latitude * Math.PI) / 180) ** 2;
  return (978032.53359 * (1 + 0.00193185265241 * sine2)) / Math.sqrt(1 - 0.00669437999014 * sine2);
}

function survey(body) {
  const mesh = paddedMesh([EAST, NORTH, 520], 64, 32);
  const recipe = { mesh, ground, bodies: [body], scatter: { count: 400, height: 0 }, noise: { ofReading: 0 } };
  const [{ stations, values }] = synthesize(startPool(1), recipe).surveys;
  const random = seededRandom(2);
  const rows = Array.from(values, (anomaly, i) => {
    const [east, north, elevation] = [stations.x[i], stations.y[i], stations.z[i]];
    const [longitude, latitude] = toDegrees([east, north]);
    const regional = -31 + 0.0022 * (east - EAST) - 0.0009 * (north - NORTH);
    const error = NOISE * random.normal() + (i + 1 === BLUNDER.station ? BLUNDER.mGal : 0);
    const gravity = normalGravity(latitude) - (0.3086 - 0.041936 * HOST) * elevation + regional + anomaly + error;
    return [`R${i + 1}`, longitude.toFixed(7), latitude.toFixed(7), elevation.toFixed(2), gravity.toFixed(3)];
  });
  return [['Station', 'Longitude', 'Latitude', 'Elevation (m)', 'Observed gravity (mGal)'], ...rows];
}

function holes({ mesh, density }) {
  const edges = edgesOf(mesh);
  const contrastAt = (east, north, elevation) => {
    const layer = Math.floor((mesh.origin[2] - elevation) / mesh.dz[0]);
    const column = cellAt(edges.north, north) * mesh.dx.length + cellAt(edges.east, east);
    return layer >= 0 && layer < mesh.dz.length ? density[column * mesh.dz.length + layer] : 0;
  };
  const collars = [720, 840].map((x, i) => [`DH${i + 1}`, EAST + x, NORTH + 850, ground(EAST + x, NORTH + 850)]);
  const random = seededRandom(3);
  const samples = collars.flatMap(([name, east, north, top]) =>
    Array.from({ length: 40 }, (_, i) => {
      const measured = HOST + contrastAt(east, north, top - 10 * i - 5) + 0.02 * random.normal();
      return [name, 10 * i, 10 * i + 10, measured.toFixed(2)];
    }),
  );
  return {
    'ridge-collars.csv': [
      ['Hole', 'East', 'North', 'Elevation', 'Length', 'Azimuth', 'Dip'],
      ...collars.map(([name, east, north, top]) => [name, east, north, top.toFixed(1), 400, 0, -90]),
    ],
    'ridge-density.csv': [['Hole', 'From', 'To', 'Density'], ...samples],
  };
}

/** The text of each file, by its name. */
export function fieldFiles() {
  const body = lens();
  const tables = Object.entries({ 'ridge.csv': survey(body), ...holes(body) });
  return Object.fromEntries(tables.map(([name, rows]) => [name, `${rows.join('\n')}\n`]));
}
