// What other programs may do to a project's file while it is open.
import { copyFileSync, linkSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { forkWorker } from '#main/app/queue/fork-worker';
import { MIGRATIONS } from '#main/app/store/migrations';
import { ProjectFile } from '#main/app/store/project-file';
import { UserFolders } from '#main/app/store/user-folders';
import { scratchFolder } from '#test/program';
import { Application } from './application';

let here, path, application, problems;
const setDepth = (depth) => application.call('draft.update', { settings: { depth } });
const depthIn = (name) => ProjectFile.read(here.path(name), ({ draft }) => draft.settings.depth);
const projects = () => readdirSync(here.path()).filter((name) => name.endsWith('.plumbline'));

beforeEach(async () => {
  [here, problems] = [scratchFolder(), []];
  application = new Application({
    startWorker: forkWorker,
    folders: new UserFolders(here.options.env),
    emit: (event) => event.type === 'problem' && problems.push(event.message),
  });
  application.session.open((path = here.path('p.plumbline')), { create: true });
  await setDepth(100);
  copyFileSync(path, here.path('copy'));
});
afterEach(() => {
  application.session.close();
  here.remove();
});

describe.skipIf(process.platform === 'win32')('an open project', () => {
  it('that an older copy is renamed over is kept, and the copy opens', async () => {
    await setDepth(200);
    renameSync(here.path('copy'), path);
    expect((await setDepth(300)).error).toMatch(/replaced by another program.*not stored/);
    expect(problems).toEqual([expect.stringMatching(/kept as .*p \(replaced 1\).plumbline.*now open/)]);
    expect([depthIn('p.plumbline'), depthIn('p (replaced 1).plumbline')]).toEqual([100, 200]);
    expect(await setDepth(400)).not.toHaveProperty('error');
    expect(depthIn('p.plumbline')).toBe(400);
  });

  it('that its own copy is renamed over reopens, and is not kept twice', async () => {
    renameSync(here.path('copy'), path);
    await setDepth(300);
    await setDepth(400);
    expect([depthIn('p.plumbline'), projects()]).toEqual([400, ['p.plumbline']]);
  });

  it('that is replaced is kept even if it is only closed', async () => {
    await setDepth(200);
    renameSync(here.path('copy'), path);
    application.session.closeProject();
    expect(depthIn('p (replaced 1).plumbline')).toBe(200);
  });

  it('that is moved says so, and opens where it now is', async () => {
    renameSync(path, here.path('q.plumbline'));
    expect((await setDepth(300)).error).toContain('was moved, renamed or deleted');
    expect(await application.openProject(here.path('q.plumbline'))).not.toHaveProperty('error');
    await setDepth(400);
    expect([depthIn('q.plumbline'), projects()]).toEqual([400, ['q.plumbline']]);
  });
});

it('a hard link is locked for as long as its project is open', () => {
  linkSync(path, here.path('home', 'link.plumbline'));
  expect(here.run('resume home/link.plumbline')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already open'),
  });
  expect(ProjectFile.read(here.path('home', 'link.plumbline'), (_, hasWriter) => hasWriter)).toBe(true);
  application.session.closeProject();
  here.succeed('resume home/link.plumbline');
});

it('a migration keeps the backup that an earlier project of that name left', async () => {
  await setDepth(200);
  application.session.closeProject();
  const migrations = [...MIGRATIONS, 'CREATE TABLE later (id INTEGER)'];
  const versions = [readFileSync(path), readFileSync(here.path('copy'))];
  for (const bytes of versions) {
    here.write('p.plumbline', bytes);
    ProjectFile.open(path, { migrations }).close();
  }
  const backups = ['', '-2'].map((count) => readFileSync(`${path}.format-${MIGRATIONS.length}${count}.backup`));
  expect(backups.map((bytes, i) => bytes.equals(versions[i]))).toEqual([true, true]);
});
