import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { builtFile, PACKAGE_ROOT } from '#main/runtime/installation';
import { scratchFolder } from './program';

it('an installed package has every package that its command line and worker import', () => {
  const { dependencies } = JSON.parse(readFileSync(`${PACKAGE_ROOT}/package.json`, 'utf8'));
  const scripts = readdirSync(builtFile('node'), { recursive: true }).filter((name) => name.endsWith('.js'));
  const code = scripts.map((name) => readFileSync(builtFile('node', name), 'utf8')).join('\n');
  const imported = [
    ...code.matchAll(/(?:^import (?:.* from )?|\bimport\(|\.resolve\()"((?:@[\w-]+\/)?\w[\w.-]*)["/]/gm),
  ].map(([, name]) => name);
  expect(imported).toContain('proj4');
  expect([...new Set(imported)].filter((name) => !(name in dependencies))).toEqual([]);
});

it('a script in another folder imports the engine, and TypeScript knows its types', ({ onTestFinished }) => {
  const here = scratchFolder();
  onTestFinished(here.remove);
  mkdirSync(here.path('node_modules'));
  symlinkSync(PACKAGE_ROOT, here.path('node_modules', 'plumbline'), 'junction');
  here.write(
    'script.mjs',
    `import { cellCount, cubicMesh, openEngine } from 'plumbline';
    // @ts-expect-error A number of threads is no text.
    export const wrong = () => openEngine({ threads: 'two' });
    // @ts-expect-error A mesh has no such part.
    cubicMesh(2, 3, 4, 50).dw;
    openEngine({ threads: 1 }).close();
    console.log(String(cellCount(cubicMesh(2, 3, 4, 50))));`,
  );
  const node = (...args) => spawnSync(process.execPath, args, { ...here.options, encoding: 'utf8' });
  expect(node('script.mjs').stdout).toBe('24\n');
  const flags = '--noEmit --strict --checkJs --module nodenext --target es2023 --skipDefaultLibCheck'.split(' ');
  expect(node(`${PACKAGE_ROOT}/node_modules/typescript/bin/tsc`, ...flags, 'script.mjs')).toMatchObject({
    stdout: '',
    status: 0,
  });
});
