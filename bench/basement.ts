import { invertBasement, planBasement } from '#engine/basement/index';
import { spanOf } from '#engine/geometry/points';
import { numberText } from '#main/figures/number-text';
import { peakMiB } from '#main/runtime/machine';
import { startPool } from '#main/runtime/node-pool';
import { basementSettings, randomBasin, scoreBasement } from '#test/scenes/basins';
import { printHeader, printRow, secondsOf } from './measure';

/** 20,000 scattered stations over terrain, at 200 × 200 nodes. The memory is the process's, so run it alone. */
export async function benchBasement(): Promise<void> {
  const pool = startPool();
  printHeader('Basin', 'Wells', 'Nodes', 'Seconds', 'Peak MiB', 'RMS error ÷ greatest depth');
  for (const seed of [1001, 1002]) {
    const { inputs, contrast, depth, deepest, isFaulted } = randomBasin(pool, seed, { stations: 20_000 });
    const nodeSpacing = spanOf(inputs.surveys[0].stations.x) / 198.5;
    let found!: ReturnType<typeof invertBasement>;
    const seconds = await secondsOf(
      () => (found = invertBasement(pool, planBasement(inputs, basementSettings({ contrast, nodeSpacing })))),
    );
    const { columns, rows } = found.findings.shape;
    printRow(
      isFaulted ? 'Faulted' : 'Smooth',
      inputs.wells!.length,
      `${columns} × ${rows}`,
      numberText(seconds, 3),
      peakMiB(),
      (scoreBasement(found, depth).rms / deepest).toFixed(3),
    );
  }
}
