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
import { inScratch, medianSeconds, printHeader, printRow } from './measure';
import { PROBLEMS } from './problems';

/** The peer holds a dense matrix, which for `district` would need over 400 GB. */
const PEER_PROBLEMS = ['cube', 'four-bodies', 'draped'];

/** Whole `invert` commands, and SimPEG on the same files if a Python that has it is named. */
export async function benchCommands(python?: string): Promise<void> {
  printHeader('Problem', 'Stations × cells', 'Program', 'Seconds', 'Peak MiB', 'χ² ÷ stations', 'Model error');
  for (const [name, recipe] of Object.entries(PROBLEMS)) {
    await inScratch(async (cwd) => {
      for (const file of recipeFiles(startPool(1), recipe)) writeFileSync(join(cwd, file.name), file.bytes);
      const truth = trueModel(recipe);
      const measure = async (label: string, repeats: number, program: string, args: string[]) => {
        const seconds = await medianSeconds(repeats, () => execFileSync(program, args, { cwd, stdio: 'pipe' }));
        const { stations, cells, peakMiB, chiSquared } = JSON.parse(
          readFileSync(join(cwd, 'out', 'summary.json'), 'utf8'),
        ) as Summary;
        const model = readUbcModel({ name, text: readFileSync(join(cwd, 'out', 'density.den'), 'utf8') });
        const size = `${numberText(stations)} × ${numberText(cells)}`;
        printRow(
          name,
          size,
          label,
          numberText(seconds, 3),
          numberText(peakMiB),
          (chiSquared / stations).toFixed(2),
          model.length === truth.length ? relativeError(model, truth).toFixed(3) : '',
        );
      };
      const terrain = recipe.ground ? ['--topography', 'terrain.csv'] : [];
      const invert = ['invert', 'gravity.csv', '--mesh', 'mesh.msh', ...terrain, '--bounds', '0,1', '--out', 'out'];
      const program = join(PACKAGE_ROOT, 'bin', 'plumbline.js');
      await measure('Plumbline', name === 'province' ? 1 : 3, process.execPath, [program, ...invert]);
      if (name === 'draped') {
        writeFileSync(join(cwd, 'bare.csv'), readFileSync(join(cwd, 'gravity.csv'), 'utf8').replace(/,[^,\n]*$/gm, ''));
        await measure('Plumbline, bare file', 3, process.execPath, [
          program,
          'invert',
          'bare.csv',
          '--out',
          'out',
          '--overwrite',
        ]);
      }
      if (python && PEER_PROBLEMS.includes(name))
        await measure('SimPEG', 1, python, [join(PACKAGE_ROOT, 'bench', 'simpeg_peer.py')]);
    });
  }
}
