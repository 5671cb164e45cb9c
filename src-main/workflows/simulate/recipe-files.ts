import type { Pool } from '#engine/numerics/simd/pool';
import { synthesize, type Recipe } from '#engine/simulation/synthetic/recipe';
import { writeNumberCsv } from '#main/formats/export/csv';
import { writeUbcMesh } from '#main/formats/meshes/ubc-mesh';
import type { SourceFile } from '#main/formats/source';

/** To ten significant digits, which drops the last bits of floating-point error. */
export const rounded = (column: Float64Array) => column.map((value) => Number(value.toPrecision(10)));

export const textFile = (name: string, text: string): SourceFile => ({ name, bytes: new TextEncoder().encode(text) });

/** A synthetic problem as the files that a user would import. */
export function recipeFiles(pool: Pool, recipe: Recipe, seed?: number): SourceFile[] {
  const { surveys, mesh, terrain } = synthesize(pool, recipe, seed);
  const [{ stations, values, deviations }] = surveys;
  const ground = terrain && {
    x: rounded(terrain.points.x),
    y: rounded(terrain.points.y),
    z: rounded(terrain.points.z),
  };
  return [
    textFile('gravity.csv', writeNumberCsv({ ...stations, gz: rounded(values), sd: rounded(deviations) })),
    textFile('mesh.msh', writeUbcMesh(mesh)),
    ...(ground ? [textFile('terrain.csv', writeNumberCsv(ground))] : []),
  ];
}
