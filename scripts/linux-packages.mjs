// Packs electron-builder's Linux folder with the system's dpkg-deb and tar. Its own targets download their tools.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';

const OUT = 'out/installers';
const DEPENDS = [
  'libasound2t64 | libasound2',
  'libgbm1',
  'libgtk-3-0t64 | libgtk-3-0',
  'libnotify4',
  'libnss3',
  // Its gio moves a replaced project to the bin.
  'libglib2.0-bin',
  'xdg-utils',
  // Their triggers register the file type.
  'desktop-file-utils',
  'shared-mime-info',
];

const run = (program, ...words) => execFileSync(program, words, { encoding: 'utf8' });

export function packForLinux() {
  const { version, description, author } = JSON.parse(readFileSync('package.json', 'utf8'));
  const stem = `${OUT}/plumbline-${version}-linux`;
  const root = `${OUT}/deb`;
  const unpacked = readdirSync(OUT).find((name) => /^linux.*unpacked$/.test(name));
  const architecture = run('dpkg', '--print-architecture').trim();

  rmSync(root, { recursive: true, force: true });
  cpSync(`${OUT}/${unpacked}`, `${root}/opt/Plumbline`, { recursive: true, verbatimSymlinks: true });
  cpSync('packaging/linux/plumbline.desktop', `${root}/usr/share/applications/plumbline.desktop`);
  cpSync('packaging/linux/plumbline.xml', `${root}/usr/share/mime/packages/plumbline.xml`);
  for (const icon of readdirSync('out/icons').filter((name) => /^\d/.test(name)))
    cpSync(`out/icons/${icon}`, `${root}/usr/share/icons/hicolor/${icon.replace('.png', '')}/apps/plumbline.png`);
  for (const folder of ['usr/bin', 'DEBIAN']) mkdirSync(`${root}/${folder}`, { recursive: true });
  symlinkSync('/opt/Plumbline/plumbline', `${root}/usr/bin/plumbline`);
  run('chmod', '-R', 'u=rwX,go=rX', root);
  run('tar', '-czf', `${stem}-${process.arch}.tar.gz`, '--owner=0', '--group=0', '-C', `${root}/opt`, 'Plumbline');

  // The sandbox falls back on this helper where user namespaces are restricted, as on Ubuntu 24.04.
  chmodSync(`${root}/opt/Plumbline/chrome-sandbox`, 0o4755);
  const control = {
    Package: 'plumbline',
    Version: version,
    Architecture: architecture,
    Maintainer: author,
    'Installed-Size': parseInt(run('du', '-sk', root)),
    Depends: DEPENDS.join(', '),
    Section: 'science',
    Priority: 'optional',
    Description: description,
  };
  const lines = Object.entries(control).map(([field, value]) => `${field}: ${value}\n`);
  writeFileSync(`${root}/DEBIAN/control`, lines.join(''));
  run('dpkg-deb', '--root-owner-group', '-Zxz', '-z1', '--build', root, `${stem}-${architecture}.deb`);
  rmSync(root, { recursive: true });
}
