// Synthetic drill holes through a recipe's bodies, as collar and density tables.
import { seededRandom } from '#engine/base/random';
import { alongHole } from '#engine/geometry/desurvey';
import { cellAt, edgesOf } from '#engine/geometry/mesh';
import type { Body } from '#engine/geometry/solids';
import type { Recipe } from './recipe';

/** A straight hole from the ground. Its azimuth is clockwise from north, and its dip is negative downward. */
export type Drilling = readonly [east: number, north: number, azimuth: number, dip: number, length: number];

const HOST_DENSITY = 2.67;
const SAMPLE_LENGTH = 10;

function contrastIn({ mesh, density }: Body) {
  const { east, north, elevation } = edgesOf(mesh);
  const depths = elevation.map((level) => -level);
  const isBetween = (edges: Float64Array, at: number) => at >= edges[0] && at < edges.at(-1)!;
  return (x: number, y: number, z: number) =>
    isBetween(east, x) && isBetween(north, y) && isBetween(depths, -z)
      ? density[(cellAt(north, y) * mesh.dx.length + cellAt(east, x)) * mesh.dz.length + cellAt(depths, -z)]
      : 0;
}

/** Two CSV texts. `scatter` is the standard deviation of a measured density, in g/cm³. */
export function drillTables({ mesh, ground, bodies }: Recipe, holes: readonly Drilling[], scatter = 0) {
  const contrasts = bodies.map(contrastIn);
  const random = seededRandom(3);
  const collars = ['Hole,East,North,Elevation,Azimuth,Dip,Length'];
  const samples = ['Hole,From,To,Density'];
  holes.forEach(([east, north, azimuth, dip, length], i) => {
    const [name, top] = [`DH${i + 1}`, ground?.(east, north) ?? mesh.origin[2]];
    const positionAt = alongHole({ collar: [east, north, top], azimuth, dip });
    collars.push([name, east, north, top.toFixed(1), azimuth, dip, length].join());
    for (let from = 0; from < length; from += SAMPLE_LENGTH) {
      const [x, y, z] = positionAt(from + SAMPLE_LENGTH / 2);
      const density = contrasts.reduce((sum, contrastAt) => sum + contrastAt(x, y, z), HOST_DENSITY);
      samples.push([name, from, from + SAMPLE_LENGTH, (density + scatter * random.normal()).toFixed(2)].join());
    }
  });
  return { collars: `${collars.join('\n')}\n`, samples: `${samples.join('\n')}\n` };
}
