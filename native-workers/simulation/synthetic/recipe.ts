import { seededRandom, type Random } from '#engine/base/random';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import type { Direction, InducingField } from '#engine/forward/fields/magnetic';
import type { Component } from '#engine/forward/fields/quantities';
import { cellCount, centresOf, coreOf, edgesOf, type Mesh } from '#engine/geometry/mesh';
import { pointsFrom, type Points } from '#engine/geometry/points';
import { resample } from '#engine/geometry/resample';
import type { Body } from '#engine/geometry/solids';
import type { Surface } from '#engine/geometry/surface';
import { addScaled, norm, peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import type { Inputs } from '#engine/problem/inputs';
import { fieldOfBodies } from '../body-field';

/** A synthetic gravity survey over known bodies. */
export interface Recipe {
  readonly mesh: Mesh;
  readonly bodies: readonly Body[];
  /** Without it, the ground is the top of the mesh. */
  readonly ground?: Surface;
  /** Stations at random over the core. Without it, there is one on the ground over each column. */
  readonly scatter?: { readonly count: number; readonly height: number };
  /** Standard deviations: a fraction of each reading, plus a fraction of the data's norm or peak. */
  readonly noise: { readonly ofReading: number; readonly ofNorm?: number; readonly ofPeak?: number };
}

function overColumns({ mesh, ground }: Recipe): Points {
  const { east, north } = centresOf(mesh);
  return pointsFrom([...north].flatMap((y) => [...east].map((x) => [x, y, ground?.(x, y) ?? mesh.origin[2]])));
}

function stationsOf(recipe: Recipe, random: Random): Points {
  const { mesh, scatter, ground } = recipe;
  if (!scatter) return overColumns(recipe);
  const { east, north } = edgesOf(mesh);
  const [across, along] = [coreOf(mesh.dx).map((i) => east[i]), coreOf(mesh.dy).map((j) => north[j])];
  const toCentimetres = (metres: number) => Math.round(100 * metres) / 100;
  return pointsFrom(
    Array.from({ length: scatter.count }, () => {
      const [x, y] = [across, along].map(([low, high]) => toCentimetres(low + random.uniform() * (high - low)));
      return [x, y, toCentimetres((ground?.(x, y) ?? mesh.origin[2]) + scatter.height)];
    }),
  );
}

/** Adds one realization of Gaussian noise. */
export function withNoise(exact: Float64Array, { ofReading, ofNorm = 0, ofPeak = 0 }: Recipe['noise'], random: Random) {
  const floor = ofNorm * norm(exact) + ofPeak * peakOf(exact);
  const deviations = exact.map((value) => ofReading * Math.abs(value) + floor);
  return { values: exact.map((value, i) => value + deviations[i] * random.normal()), deviations };
}

/** The recipe's inputs, with one realization of the noise. */
export function synthesize(pool: Pool, recipe: Recipe, seed = 1) {
  const random = seededRandom(seed);
  const stations = stationsOf(recipe, random);
  const { values, deviations } = withNoise(
    fieldOfBodies(pool, recipe.bodies, GRAVITY_KERNELS.gz, stations),
    recipe.noise,
    random,
  );
  return {
    surveys: [{ name: 'survey', component: 'gz', stations, values, deviations }],
    mesh: { name: 'mesh', ...recipe.mesh },
    terrain: recipe.ground && { name: 'terrain', points: overColumns(recipe) },
  } as const satisfies Inputs;
}

/** The bodies averaged over the recipe's cells. */
export function trueModel({ mesh, bodies }: Recipe): Float64Array {
  const model = new Float64Array(cellCount(mesh));
  for (const body of bodies) addScaled(model, 1, resample(body.mesh, body.density, mesh));
  return model;
}

/** ‖model − truth‖/‖truth‖, with air as zero. */
export function relativeError(model: ArrayLike<number>, truth: Float64Array): number {
  return norm(truth.map((value, cell) => (model[cell] || 0) - value)) / norm(truth);
}

export interface Sensor {
  readonly component: Component;
  readonly stations: Points;
  readonly field?: InducingField;
  readonly magnetization?: Direction;
}
