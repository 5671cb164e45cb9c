// Models that geologists built, with their computed gravity. They are kept beside the public field data, and only test:
// nothing is trained on them or chosen by them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Mesh } from '#engine/geometry/mesh';
import { rangeOf, type Range } from '#engine/geometry/points';
import type { Body } from '#engine/geometry/solids';
import type { Surface } from '#engine/geometry/surface';
import type { Inputs } from '#engine/problem/inputs';
import { readUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { readUbcModel } from '#main/formats/meshes/ubc-model';

/** A survey over a known model. */
export interface KnownScene {
  readonly name: string;
  readonly inputs: Inputs;
  readonly mesh: Mesh;
  readonly ground?: Surface;
  readonly truth: Float64Array;
  /** Of the true contrasts and zero. */
  readonly range: Range;
  /** The geology in voxels finer than the mesh, where it has them. */
  readonly rock?: Body;
}

export const GEOLOGY_FOLDER = join(process.env.PLUMBLINE_SAMPLES ?? '', '..', 'geology');

/** A folder has `mesh.msh`, `true.den`, and `gravity.csv` with the columns x, y, z, gz and sd. */
export function readKnownScene(name: string): KnownScene {
  const text = (file: string) => ({ name: file, text: readFileSync(join(GEOLOGY_FOLDER, name, file), 'utf8') });
  const [mesh, truth] = [readUbcMesh(text('mesh.msh')), readUbcModel(text('true.den'))];
  const rows = text('gravity.csv')
    .text.trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
  const [x, y, z, values, deviations] = rows[0].map((_, column) =>
    Float64Array.from(rows, (row) => Number(row[column])),
  );
  const inputs: Inputs = {
    surveys: [{ name, component: 'gz', stations: { x, y, z }, values, deviations }],
    mesh: { name, ...mesh },
  };
  return { name, inputs, mesh, truth, range: rangeOf([0, ...rangeOf(truth)]) };
}

export function knownGeology(): KnownScene[] {
  if (!process.env.PLUMBLINE_SAMPLES)
    throw new Error('Set PLUMBLINE_SAMPLES. The models are in the folder geology, beside it.');
  return readdirSync(GEOLOGY_FOLDER)
    .filter((name) => existsSync(join(GEOLOGY_FOLDER, name, 'true.den')))
    .map(readKnownScene);
}
