import { existsSync, writeFileSync } from 'node:fs';
import { installAndBuild, tool } from './steps.mjs';

const TRIED = 'node_modules/.electron-tried';
const DOWNLOAD_LIMIT_MS = 180_000;

installAndBuild();

const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
if (hasDisplay && !existsSync('node_modules/electron/path.txt')) {
  let cause = 'an earlier try failed';
  if (!existsSync(TRIED)) {
    console.error('Fetching Electron.');
    writeFileSync(TRIED, '');
    tool('electron', 'install-electron', [], { timeout: DOWNLOAD_LIMIT_MS, stdio: 'ignore' });
    cause = 'that needs a network and Node 22.12 or later';
  }
  if (!existsSync('node_modules/electron/path.txt')) {
    console.error(
      `Electron was not fetched (${cause}), so the window opens in a browser. To try again: npx install-electron`,
    );
  }
}

if (process.argv.length === 2) process.argv.push('--example', 'ore-body');
await import('../bin/plumbline.js');
