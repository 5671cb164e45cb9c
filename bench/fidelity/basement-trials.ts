import { meanOf } from '#engine/base/statistics';
import { invertBasement, planBasement } from '#engine/basement/index';
import type { Pool } from '#engine/numerics/simd/pool';
import { basementSettings, randomBasin, scoreBasement } from '#test/scenes/basins';
import { printHeader, printRow } from '../measure';

/** The method's constants were chosen on seeds under 100. */
const FIRST_SEED = 2000;
const BASINS = 16;

export function benchBasementFidelity(pool: Pool, rounds: number): void {
  printHeader('Random basins', 'RMS error ÷ greatest depth', 'Nodes in the 80% range');
  for (const contrastError of [0.05, 0]) {
    const scores = Array.from({ length: BASINS * rounds }, (_, i) => {
      const { inputs, given, depth, deepest } = randomBasin(pool, FIRST_SEED + i, { contrastError });
      const found = invertBasement(pool, planBasement(inputs, basementSettings({ contrast: given })));
      const { rms, coverage } = scoreBasement(found, depth);
      return { error: rms / deepest, coverage, hasWells: inputs.wells!.length > 0 };
    });
    for (const hasWells of [false, true]) {
      const some = scores.filter((score) => score.hasWells === hasWells);
      printRow(
        `${hasWells ? 'Wells and a curved regional' : 'No wells'}, contrast ${contrastError ? 'known to 5%' : 'exact'}`,
        meanOf(some.map(({ error }) => error)).toFixed(3),
        `${Math.round(100 * meanOf(some.map(({ coverage }) => coverage)))}%`,
      );
    }
  }
}
