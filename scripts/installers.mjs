// Builds this platform's installers in out/installers. Arguments go to electron-builder.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { packForLinux } from './linux-packages.mjs';
import { installAndBuild, must, tool } from './steps.mjs';

async function drawIcons() {
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
  await initWasm(readFileSync('node_modules/@resvg/resvg-wasm/index_bg.wasm'));
  const logo = readFileSync('src-renderer/logo.svg', 'utf8');
  const draw = (svg, value) => new Resvg(svg, { fitTo: { mode: 'width', value } }).render().asPng();
  mkdirSync('out/icons', { recursive: true });
  for (const size of [16, 32, 48, 64, 128, 256, 512]) writeFileSync(`out/icons/${size}x${size}.png`, draw(logo, size));
  // An icon on macOS leaves a tenth of its width clear on each side.
  writeFileSync('out/icons/mac.png', draw(logo.replace('viewBox="0 0 32 32"', 'viewBox="-4 -4 40 40"'), 1024));
}

installAndBuild();
await drawIcons();
const isLinux = process.platform === 'linux';
// macOS is built for two processors, and so downloads both.
const local =
  isLinux && existsSync('node_modules/electron/path.txt')
    ? [
        '-c.electronDist=node_modules/electron/dist',
        `-c.electronVersion=${readFileSync('node_modules/electron/dist/version', 'utf8').trim()}`,
      ]
    : [];
must(
  tool('electron-builder', 'electron-builder', ['--publish', 'never', ...local, ...process.argv.slice(2)]),
  'build the installers',
);
if (isLinux) packForLinux();
