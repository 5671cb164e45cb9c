import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'bin', 'plumbline.js'))) return folder;
  if (dirname(folder) === folder) throw new Error('This copy of Plumbline is incomplete. Install it again.');
  return findRoot(dirname(folder));
}

/** The package's folder, whether this code runs from source, from a build or from an installed copy. */
export const PACKAGE_ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));

export const builtFile = (...parts: string[]) => join(PACKAGE_ROOT, 'out', ...parts);

export const VERSION = (JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as { version: string })
  .version;

export const ROLE_SWITCH = 'plumbline-role';

/**
 * The arguments that start the desktop application's program as something other than its window. A command and a
 * worker show no page, so they need no sandbox, without which they also start as root and on a cluster's nodes.
 */
export function electronArguments(role: 'command' | 'worker' | 'printer' | 'window'): string[] {
  const showsPages = role === 'printer' || role === 'window';
  return [
    ...(showsPages ? [] : ['--no-sandbox', '--no-zygote']),
    // Chromium's own complaints are of no use to the user.
    '--log-level=3',
    `--${ROLE_SWITCH}=${role}`,
    ...((process as { defaultApp?: boolean }).defaultApp ? [PACKAGE_ROOT] : []),
    '--',
  ];
}
