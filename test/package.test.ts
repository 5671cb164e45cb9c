import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { builtFile, PACKAGE_ROOT } from '../src-main/jobs/installation';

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
