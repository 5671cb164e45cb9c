import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Puts a page where a browser can load it, in a folder of its own that lasts as long as `print` does. */
export async function withPageFile<T>(
  html: Uint8Array,
  print: (page: string, folder: string) => Promise<T>,
): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'plumbline-print-'));
  try {
    await writeFile(join(folder, 'report.html'), html);
    return await print(join(folder, 'report.html'), folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
