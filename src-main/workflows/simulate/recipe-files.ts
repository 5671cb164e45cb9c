import type { Pool } from '#engine/numerics/simd/pool';
import { synthesize, type Recipe } from '#engine/simulation/synthetic/recipe';
import { writeNumberCsv } from '#main/formats/export/csv-writer';
import { writeUbcMesh } from '#main/formats/meshes/ubc-mesh';
import type { SourceFile } from '#main/formats/source';

/** A recipe as the files that a user would bring. */
export function recipeFiles(pool: Pool, recipe: Recipe, seed?: number): SourceFile[] {
  const { surveys, mesh, terrain } = synthesize(pool, recipe, seed);
  const [{ stations, values, deviations }] = surveys;
  const rounded = (column: Float64Array) => column.map((value) => Number(value.toPrecision(10)));
  const texts = {
    'gravity.csv': writeNumberCsv({ ...stations, gz: rounded(values), sd: rounded(deviations) }),
    'mesh.msh': writeUbcMesh(mesh),
    ...(terrain && {
      'terrain.csv': writeNumberCsv({
        x: rounded(terrain.points.x),
        y: rounded(terrain.points.y),
        z: rounded(terrain.points.z),
      }),
    }),
  };
  return Object.entries(texts).map(([name, text]) => ({ name, bytes: new TextEncoder().encode(text) }));
}
