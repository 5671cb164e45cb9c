import type { Random } from '#engine/base/random';
import { kernelOf, type Direction, type InducingField } from '#engine/forward/fields/magnetic';
import type { Component } from '#engine/forward/fields/quantities';
import type { Points } from '#engine/geometry/points';
import type { Pool } from '#engine/numerics/simd/pool';
import type { Survey } from '#engine/survey/survey';
import { fieldOfBodies } from '../body-field';
import { withNoise, type Recipe } from './recipe';

export interface Sensor {
  readonly component: Component;
  readonly stations: Points;
  readonly field?: InducingField;
  readonly magnetization?: Direction;
}

/** Readings with one realization of the noise. For a magnetic survey, the bodies' values are susceptibilities. */
export function surveyOver(
  pool: Pool,
  { bodies, noise }: Pick<Recipe, 'bodies' | 'noise'>,
  { component, stations, field, magnetization }: Sensor,
  random: Random,
) {
  const kernel = kernelOf(component, field, magnetization);
  const { values, deviations } = withNoise(fieldOfBodies(pool, bodies, kernel, stations), noise, random);
  return {
    name: component,
    ...{ component, stations, values, deviations },
    ...(field && { field: { ...field, source: 'as simulated' } }),
  } satisfies Survey;
}

/** The same geology with every value multiplied, as from densities to susceptibilities. */
export function scaledBy<T extends Pick<Recipe, 'bodies'>>(recipe: T, factor: number): T {
  const bodies = recipe.bodies.map(({ mesh, density }) => ({ mesh, density: density.map((value) => factor * value) }));
  return { ...recipe, bodies };
}
