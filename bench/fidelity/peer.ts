import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Range } from '#engine/geometry/points';
import { readUbcModel } from '#main/formats/meshes/ubc-model';
import type { SourceFile } from '#main/formats/source';
import { PACKAGE_ROOT } from '#main/runtime/installation';

const SCRIPT = join(PACKAGE_ROOT, 'bench', 'simpeg_peer.py');

/** Writes a problem for SimPEG into a folder named by its content, so that an earlier result is found again. */
export function peerFolder(cache: string, files: readonly SourceFile[], bounds: Range | null): string {
  const all = [...files, { name: 'bounds.json', bytes: Buffer.from(JSON.stringify(bounds)) }];
  const hash = all.reduce((sofar, { bytes }) => sofar.update(bytes), createHash('sha256').update(readFileSync(SCRIPT)));
  const folder = join(cache, hash.digest('hex').slice(0, 16));
  mkdirSync(join(folder, 'out'), { recursive: true });
  for (const { name, bytes } of all) writeFileSync(join(folder, name), bytes);
  return folder;
}

/** One process serves them all, since SimPEG compiles its kernels at each start. */
export function runPeer(python: string, folders: readonly string[]): void {
  const missing = folders.filter((folder) => !existsSync(join(folder, 'out', 'summary.json')));
  if (missing.length > 0)
    execFileSync(python, [SCRIPT, ...missing], { stdio: ['ignore', 'ignore', 'pipe'], maxBuffer: 2 ** 28 });
}

export function peerResult(folder: string) {
  const text = (name: string) => readFileSync(join(folder, 'out', name), 'utf8');
  const { chiSquared } = JSON.parse(text('summary.json')) as { chiSquared: number };
  return { density: readUbcModel({ name: folder, text: text('density.den') }), chiSquared };
}
