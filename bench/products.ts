import { OPERATORS, type OperatorKind } from '#engine/forward/operators/choice';
import type { Sensitivity } from '#engine/forward/operators/sensitivity';
import { layoutsOf } from '#engine/forward/operators/stack';
import type { Pool } from '#engine/numerics/simd/pool';
import { setUpProblems } from '#engine/problem/set-up';
import { grouped, readSettings } from '#engine/run/settings';
import { synthesize } from '#engine/simulation/synthetic/recipe';
import { numberText } from '#main/figures/number-text';
import { startPool } from '#main/runtime/node-pool';
import { medianSeconds, printHeader, printRow, secondsOf } from './measure';
import { PROBLEMS } from './problems';

const CASES: [problem: string, kind: OperatorKind][] = [
  ['four-bodies', 'dense'],
  ['four-bodies', 'fft'],
  ['draped', 'hierarchical'],
  ['district', 'hierarchical'],
];

/** Bytes a second that all threads together can read from far more memory than any cache holds. */
async function memoryBandwidth(pool: Pool): Promise<number> {
  const arena = pool.arena();
  const { byteOffset, byteLength } = arena.array(Float32Array, 2 ** 28).fill(1);
  const seconds = await medianSeconds(9, () => arena.run('readMemory', 64, byteOffset, byteLength / 64));
  arena.release();
  return byteLength / seconds;
}

/** Single products, each against the time that it would take just to read the operator. */
export async function benchProducts(): Promise<void> {
  const pool = startPool();
  const bandwidth = await memoryBandwidth(pool);
  console.log(`\nMemory bandwidth: ${numberText(bandwidth / 1e9, 2)} GB/s`);
  printHeader(
    'Problem',
    'Operator',
    'Stored MB',
    'Build s',
    'G x, ms',
    'Share of bandwidth',
    'Gᵀy, ms',
    'Share of bandwidth',
  );
  for (const [name, kind] of CASES) {
    const [problem] = layoutsOf(setUpProblems(synthesize(pool, PROBLEMS[name]), grouped(readSettings({})))[0]);
    let operator!: Sensitivity;
    const build = await secondsOf(() => (operator = OPERATORS[kind].build(pool, problem, 0)));
    const [x, out] = [0, 0].map(() => new Float32Array(operator.columns).fill(0.5));
    const y = new Float64Array(operator.rows);
    const times = [
      await medianSeconds(41, () => operator.apply(x, y)),
      await medianSeconds(41, () => operator.applyTranspose(y, out)),
    ];
    const cells = times.flatMap((seconds) => [
      numberText(1000 * seconds, 2),
      `${Math.round((100 * operator.storedBytes) / seconds / bandwidth)}%`,
    ]);
    printRow(name, kind, numberText(operator.storedBytes / 1e6, 2), numberText(build, 2), ...cells);
    operator.release();
  }
  pool.close();
}
