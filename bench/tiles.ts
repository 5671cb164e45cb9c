import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { relativeError, trueModel } from '#engine/simulation/synthetic/recipe';
import type { Summary } from '#main/contract/records';
import { numberText } from '#main/figures/number-text';
import { readUbcModel } from '#main/formats/meshes/ubc-model';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { startPool } from '#main/runtime/node-pool';
import { recipeFiles } from '#main/workflows/simulate/recipe-files';
import { inScratch, printHeader, printRow } from './measure';
import { PROBLEMS } from './problems';

const INVERT = 'invert gravity.csv --mesh mesh.msh --topography terrain.csv --bounds 0,1 --out out'.split(' ');

/** The district in one piece and in tiles, one after another. With 2 × 2 tiles, the edges cut through a deposit. */
export async function benchTiles(): Promise<void> {
  const [recipe, truth] = [PROBLEMS.district, trueModel(PROBLEMS.district)];
  printHeader('Tiles', 'Seconds', 'Peak MiB', 'χ² ÷ target, as merged', 'χ² ÷ target', 'Model error');
  await inScratch(async (cwd) => {
    for (const file of recipeFiles(startPool(1), recipe)) writeFileSync(join(cwd, file.name), file.bytes);
    const written = (name: string) => readFileSync(join(cwd, 'out', name), 'utf8');
    for (const tiles of [1, 2, 3]) {
      const args = [join(PACKAGE_ROOT, 'bin', 'plumbline.js'), ...INVERT, '--tiles', String(tiles)];
      execFileSync(process.execPath, args, { cwd, stdio: 'pipe' });
      const { seconds, peakMiB, history, chiSquared, target } = JSON.parse(written('summary.json')) as Summary;
      printRow(
        tiles > 1 ? `${tiles} × ${tiles}` : 'One piece',
        numberText(seconds, 3),
        numberText(peakMiB),
        tiles > 1 ? (history[0].chiSquared / target).toFixed(3) : '',
        (chiSquared / target).toFixed(3),
        relativeError(readUbcModel({ name: 'density.den', text: written('density.den') }), truth).toFixed(3),
      );
    }
  });
}
