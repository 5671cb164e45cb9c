import { seededRandom, type Random } from '#engine/base/random';
import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { cellCount, centresOf, type Mesh } from '#engine/geometry/mesh';
import type { Surface } from '#engine/geometry/surface';
import type { Body } from '#engine/geometry/solids';
import { uniformSampler, BLOCK_WIDTH, GEOLOGIES, type Geology, type GeologyName } from './geology';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import type { Recipe } from '#engine/simulation/synthetic/recipe';

export interface Scene {
  readonly geology: GeologyName;
  readonly terrain: boolean;
  readonly noise: 'low' | 'high';
  readonly seed: number;
}

const CELL = 50;
const COLUMNS = BLOCK_WIDTH / CELL;
/** Voxels along each edge of a cell. */
const SUBDIVISION = 3;
const NOISE = { low: { ofReading: 0.01, ofPeak: 0.005 }, high: { ofReading: 0.03, ofPeak: 0.02 } };
/** Hills rise at most this far above their mean, which is this far below the mesh's top. */
const HILL_HEIGHT = 75;

export function hills(random: Random): Surface {
  const [a, b, c] = [0, 0, 0].map(() => 2 * Math.PI * random.uniform());
  return (x, y) =>
    HILL_HEIGHT * (0.6 * Math.sin(x / 260 + a) * Math.cos(y / 210 + b) + 0.4 * Math.sin((x + y) / 330 + c) - 1);
}

/** The geology in voxels finer than the cells, wherever the mesh has rock. Its depths follow the hills halfway. */
function voxelsOf(geology: Geology, mesh: Mesh, ground?: Surface): Body {
  const fine = cubicMesh(
    SUBDIVISION * COLUMNS,
    SUBDIVISION * COLUMNS,
    SUBDIVISION * mesh.dz.length,
    CELL / SUBDIVISION,
  );
  const { east, north, elevation } = centresOf(fine);
  const { topLayers } = domainBelow(mesh, ground);
  const density = new Float64Array(cellCount(fine));
  let datum = 0;
  forEachCell(domainBelow(fine), (voxel, i, j, k) => {
    if (ground && k === 0) datum = (ground(east[i], north[j]) - HILL_HEIGHT) / 2;
    const column = Math.floor(j / SUBDIVISION) * COLUMNS + Math.floor(i / SUBDIVISION);
    if (k >= SUBDIVISION * topLayers[column]) density[voxel] = geology(east[i], north[j], datum - elevation[k]);
  });
  return { mesh: fine, density };
}

/** Gridded stations on flat ground, or scattered ones on hills, over geology that does not follow the mesh. */
export function randomRecipe({ geology, terrain, noise, seed }: Scene): Recipe {
  const random = seededRandom(~seed);
  const rocks = GEOLOGIES[geology](uniformSampler(random));
  const mesh = cubicMesh(COLUMNS, COLUMNS, terrain ? 14 : 12, CELL);
  const ground = terrain ? hills(random) : undefined;
  const scatter = terrain ? { count: 350, height: 1 } : undefined;
  return { mesh, ground, scatter, bodies: [voxelsOf(rocks, mesh, ground)], noise: NOISE[noise] };
}
