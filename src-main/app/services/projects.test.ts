import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { afterAll, expect, it, vi } from 'vitest';
import { applicationIn } from '#test/application';
import { scratchFolder } from '#test/program';

// A file is found under any case of its name, as on Windows and macOS.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const stored = (path) => {
    const names =
      String(path).endsWith('.plumbline') && fs.existsSync(dirname(path)) ? fs.readdirSync(dirname(path)) : [];
    const name = names.find((one) => one.toLowerCase() === basename(path).toLowerCase());
    return name ? join(dirname(path), name) : path;
  };
  return {
    ...fs,
    existsSync: (path) => fs.existsSync(stored(path)),
    statSync: (path, options) => fs.statSync(stored(path), options),
  };
});

const here = scratchFolder();
const application = applicationIn(here);
afterAll(() => (application.close(), here.remove()));

it('renames a project only in case, where the file system ignores case', async () => {
  for (const name of ['South', 'north']) await application.call('project.create', { name });
  await expect(application.call('project.rename', { name: 'SOUTH' })).rejects.toThrow('already exists');
  await application.call('project.rename', { name: 'North' });
  expect(readdirSync(here.path('home/projects'))).toContain('North.plumbline');
  expect(application.session.state().recents.map(({ name }) => name)).toEqual(['North', 'South']);
});

it('reads no file by a key that it did not give', async () => {
  await expect(application.call('import.stage', { name: 'a.csv', bytes: here.path('a.csv') })).rejects.toThrow(
    'Choose the file again',
  );
});
