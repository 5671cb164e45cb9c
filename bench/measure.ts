import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { medianOf } from '#engine/base/statistics';

export async function secondsOf(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

export async function medianSeconds(repeats: number, work: () => unknown): Promise<number> {
  const times: number[] = [];
  while (times.length < repeats) times.push(await secondsOf(work));
  return medianOf(times);
}

export async function inScratch(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-bench-'));
  try {
    await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const printRow = (...cells: (string | number)[]) => console.log(`| ${cells.join(' | ')} |`);

export function printHeader(...titles: string[]): void {
  console.log('');
  printRow(...titles);
  printRow(...titles.map(() => '---'));
}
