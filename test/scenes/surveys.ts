// Further surveys over the bodies of a recipe.
import type { Random } from '#engine/base/random';
import { kernelOf } from '#engine/forward/fields/magnetic';
import type { Pool } from '#engine/numerics/simd/pool';
import { fieldOfBodies } from '#engine/simulation/body-field';
import { withNoise, type Recipe, type Sensor } from '#engine/simulation/synthetic/recipe';
import type { Survey } from '#engine/survey/survey';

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
