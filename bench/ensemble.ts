import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Summary } from '#main/contract/records';
import type { EnsembleFinding } from '#main/contract/appraisal-results';
import { numberText } from '#main/figures/number-text';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { startPool } from '#main/runtime/node-pool';
import { recipeFiles } from '#main/workflows/simulate/recipe-files';
import { inScratch, medianSeconds, printHeader, printRow } from './measure';
import { PROBLEMS } from './problems';

/** Whole `invert` commands on `draped`: a plain run, a 30-member ensemble, and the depth of investigation. */
export function benchEnsemble(): Promise<void> {
  return inScratch(async (cwd) => {
    for (const file of recipeFiles(startPool(1), PROBLEMS.draped)) writeFileSync(join(cwd, file.name), file.bytes);
    const invert = 'invert gravity.csv --mesh mesh.msh --topography terrain.csv --bounds 0,1 --out out';
    printHeader('draped', 'Seconds', 'Times one run', 'Peak MiB', 'Members that fit');
    let plain: number | undefined;
    for (const flags of ['', '--ensemble 30', '--investigation on']) {
      const args = [join(PACKAGE_ROOT, 'bin', 'plumbline.js'), ...`${invert} ${flags}`.trim().split(' ')];
      const seconds = await medianSeconds(flags ? 1 : 3, () =>
        execFileSync(process.execPath, args, { cwd, stdio: 'pipe' }),
      );
      plain ??= seconds;
      const { peakMiB, trust } = JSON.parse(readFileSync(join(cwd, 'out', 'summary.json'), 'utf8')) as Summary & {
        trust?: { findings: Partial<EnsembleFinding>[] };
      };
      const members = trust?.findings[0].models?.length ?? '';
      printRow(
        flags ? `\`${flags}\`` : 'One run',
        numberText(seconds, 3),
        (seconds / plain).toFixed(1),
        numberText(peakMiB),
        members,
      );
    }
  });
}
