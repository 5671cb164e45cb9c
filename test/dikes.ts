// An upright and a dipping dike, after Vatankhah et al. (2020), with three inclined holes through the dipping one.
import { cellAt, edgesOf } from '#engine/geometry/mesh';
import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { trueModel } from '#engine/simulation/synthetic/recipe';

const steps = [0, 50, 100, 150, 200].map((drop) =>
  box([800 - drop, 1000 - drop], [300, 700], [-100 - drop, -50 - drop], 0.6),
);

export const dikes = {
  mesh: cubicMesh(25, 20, 8, 50),
  bodies: [box([200, 300], [350, 650], [-200, -50], 0.6), ...steps],
  noise: { ofReading: 0.02, ofPeak: 0.012 },
};

const COLLARS = [
  ['DH1', 560, 385],
  ['DH2', 660, 515],
  ['DH3', 760, 635],
] as const;

/** Holes that go east at 60°, with the true density of every 2 m over a host of 2.67 g/cm³. */
export function dikeTables() {
  const [truth, { east, north, elevation }] = [trueModel(dikes), edgesOf(dikes.mesh)];
  const intervals = COLLARS.flatMap(([name, x, y]) =>
    Array.from({ length: 200 }, (_, i) => {
      const [along, down] = [(2 * i + 1) / 2, ((2 * i + 1) * Math.sqrt(3)) / 2];
      const cell = (cellAt(north, y) * 25 + cellAt(east, x + along)) * 8 + cellAt(elevation, -down);
      return `${name},${2 * i},${2 * i + 2},${(2.67 + truth[cell]).toFixed(2)}\n`;
    }),
  );
  return {
    'collars.csv': `hole,x,y,z,length\n${COLLARS.map((collar) => `${collar},0,400\n`).join('')}`,
    'deviations.csv': `hole,depth,azimuth,dip\n${COLLARS.map(([name]) => `${name},0,90,-60\n`).join('')}`,
    'intervals.csv': `hole,from,to,density\n${intervals.join('')}`,
  };
}
