import { rangeOf, type Range } from '#engine/geometry/points';
import { GEOLOGIES, type GeologyName } from '#test/scenes/geology';
import type { Scene } from '#test/scenes/random-recipe';
import type { Recipe } from '#engine/simulation/synthetic/recipe';

/** The first seed of each set. Constants are chosen on `development`, and figures are published from `unseen`. */
export const SEED_SETS = { development: 1, unseen: 100_001 };

/** Every geology on both grounds at both noise levels, `rounds` times over, each with a seed of its own. */
export function scenesFrom(firstSeed: number, rounds: number): Scene[] {
  const kinds = [false, true].flatMap((terrain) =>
    (['low', 'high'] as const).flatMap((noise) =>
      (Object.keys(GEOLOGIES) as GeologyName[]).map((geology) => ({ geology, terrain, noise })),
    ),
  );
  return Array.from({ length: rounds * kinds.length }, (_, i) => ({ ...kinds[i % kinds.length], seed: firstSeed + i }));
}

/** Multiples of the true range of contrasts, which includes the host's zero. */
export const BOUNDS = { exact: 1, 'twice too wide': 2, none: null };
export type BoundsName = keyof typeof BOUNDS;

export function boundsFor({ bodies }: Recipe, name: BoundsName): Range | null {
  const [low, high] = rangeOf([0, ...bodies.flatMap(({ density }) => rangeOf(density))]);
  const factor = BOUNDS[name];
  return factor ? [factor * low, factor * high] : null;
}
