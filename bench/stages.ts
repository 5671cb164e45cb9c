import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { medianOf } from '#engine/base/statistics';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { startPool } from '#main/runtime/node-pool';
import { recipeFiles } from '#main/workflows/simulate/recipe-files';
import { inScratch, printHeader, printRow } from './measure';
import { PROBLEMS } from './problems';

/** Each stage, and how the line starts that the command prints at its end. The last ends with the command. */
const STAGES = {
  'Start, read and plan': 'Building',
  Operator: 'Choosing the prior',
  'History network': 'Inverting',
  Iterations: 'Checking',
  'Check and write': undefined,
};
const REPEATS = 3;

async function stageSeconds(cwd: string, command: string): Promise<number[]> {
  const times = [performance.now()];
  const child = spawn(process.execPath, [join(PACKAGE_ROOT, 'bin', 'plumbline.js'), ...command.split(' ')], { cwd });
  createInterface(child.stderr).on('line', (line) => {
    const end = Object.values(STAGES)[times.length - 1];
    if (end && line.startsWith(end)) times.push(performance.now());
  });
  await once(child, 'close');
  return [...times.slice(1), performance.now()].map((time, i) => (time - times[i]) / 1000);
}

/** Where the time of whole `invert` commands goes, on one thread and on two. */
export async function benchStages(): Promise<void> {
  printHeader('Problem', 'Threads', ...Object.keys(STAGES), 'All');
  for (const name of ['four-bodies', 'draped', 'district']) {
    await inScratch(async (cwd) => {
      for (const file of recipeFiles(startPool(1), PROBLEMS[name])) writeFileSync(join(cwd, file.name), file.bytes);
      const terrain = PROBLEMS[name].ground ? ' --topography terrain.csv' : '';
      for (const threads of [1, 2]) {
        const command = `invert gravity.csv --mesh mesh.msh${terrain} --bounds 0,1 --threads ${threads} --out out`;
        const runs: number[][] = [];
        while (runs.length < REPEATS) runs.push(await stageSeconds(cwd, command));
        const medians = runs[0].map((_, stage) => medianOf(runs.map((run) => run[stage])));
        const total = medians.reduce((sum, seconds) => sum + seconds);
        printRow(name, threads, ...[...medians, total].map((seconds) => seconds.toFixed(2)));
      }
    });
  }
}
