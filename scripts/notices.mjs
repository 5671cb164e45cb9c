// The licences of all that is shipped with Plumbline, gathered from the packages themselves.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Packages whose data, fonts or runtime the build copies, and which no bundler therefore sees. */
const COPIED = ['@fontsource-variable/inter', 'assemblyscript', 'epsg-index'];

const PREFACE = `Plumbline is under the licence in the file LICENSE. It includes the works below, each under its own terms.
Their source is at the addresses given, and none has been changed but by bundling.

Coordinate systems, datums and datum shifts come from the EPSG Geodetic Parameter Dataset, which IOGP owns
(https://epsg.org/terms-of-use.html). The shifts are an extract of it, in one convention and without their rates of change.
They were taken from the database of PROJ (MIT licence, © the PROJ contributors, https://proj.org), as were Esri's names
for datums (Apache License 2.0, © Esri, https://github.com/Esri/projection-engine-db-doc).
The EGM96 geoid is the work of NASA and the US National Geospatial-Intelligence Agency, and is in the public domain.
The desktop application also includes Electron and Chromium: see LICENSE.electron.txt and LICENSES.chromium.html in it.`;

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

const textsIn = (path) =>
  statSync(path).isDirectory()
    ? readdirSync(path).flatMap((name) => textsIn(join(path, name)))
    : [readFileSync(path, 'utf8').trim()];

function noticeOf(folder) {
  const { name, version, license, repository, homepage } = readJson(join(folder, 'package.json'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .flatMap((file) => textsIn(join(folder, file)));
  if (!license && texts.length === 0) throw new Error(`${name} states no licence, so it cannot be shipped.`);
  const source = repository?.url ?? repository ?? homepage;
  const heading = [`${name} ${version}`, license && `Licence: ${license}`, source && `Source: ${source}`];
  return [heading.filter(Boolean).join('\n'), ...texts].join('\n\n');
}

export function writeNotices() {
  const bundled = new Set(readJson('out/renderer/bundled.json').map(({ name, version }) => `${name}@${version}`));
  const isShipped = ([folder, { dev, version }]) => {
    const name = folder.split('node_modules/').at(-1);
    return existsSync(folder) && (!dev || COPIED.includes(name) || bundled.has(`${name}@${version}`));
  };
  const notices = Object.entries(readJson('package-lock.json').packages)
    .filter(isShipped)
    .map(([folder]) => noticeOf(folder));
  writeFileSync('out/NOTICES.txt', `${[PREFACE, ...new Set(notices.sort())].join(`\n\n${'='.repeat(80)}\n`)}\n`);
}
