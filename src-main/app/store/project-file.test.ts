import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { unpack } from '#main/runtime/packing';
import { BIN, scratchFolder } from '#test/program';
import { MIGRATIONS } from './migrations';
import { ProjectFile } from './project-file';
import { openSqlite } from './sqlite';

const fixture = (version) => join(import.meta.dirname, 'fixtures', `format-${version}.plumbline`);
let here, path;

beforeEach(() => {
  here = scratchFolder();
  copyFileSync(fixture(MIGRATIONS.length), (path = here.path('p.plumbline')));
});
afterEach(() => here.remove());

function alter(sql) {
  const db = openSqlite(path);
  db.exec(sql);
  db.close();
}

function expectRefusal(attempt, message) {
  const [bytes, files] = [readFileSync(path), readdirSync(here.path())];
  expect(attempt).toThrow(message);
  expect(readFileSync(path).equals(bytes)).toBe(true);
  expect(readdirSync(here.path())).toEqual(files);
}

it.each(MIGRATIONS.map((_, i) => i + 1))('a project of format %i opens whole, resumes and undoes', (version) => {
  copyFileSync(fixture(version), path);
  expect(here.run('resume p.plumbline').status).toBe(0);
  here.succeed('report p.plumbline --run 1 --out report.html');
  expect(here.text('report.html')).toContain('First try');
  const project = ProjectFile.open(path);
  const [survey] = project.inputs.list();
  expect(
    Buffer.from(unpack(project.arrays.getAll([survey.data.arrays.file]), survey.data.arrays.file)).toString(),
  ).toMatch(/^x,y,z,gz,sd\n/);
  expect(project.runs.list()).toMatchObject([
    { name: 'First try', preferred: true, status: 'done' },
    { status: 'done' },
  ]);
  const { values } = project.runs.body(1).result.properties[0];
  expect(unpack(project.arrays.getAll([values]), values)).toHaveLength(8 * 7 * 5);
  project.write(() => project.edits.step('undo'));
  expect(project.runs.head(1).name).toBe('Run 1');
  project.close();
});

it.each([
  ['susceptibility', null, { magnetization: 'induced', demagnetization: 'off' }],
  ['susceptibility', 'vector', { magnetization: 'vector', demagnetization: 'off' }],
  ['density', null, { magnetization: null, demagnetization: null }],
])('an older run for %s, magnetized %s, is repeated as it was', (property, magnetization, expected) => {
  copyFileSync(fixture(3), path);
  alter(`UPDATE runs SET result = json_set(result, '$.properties[0].name', '${property}',
    '$.settings.magnetization', json('${JSON.stringify(magnetization)}')) WHERE id = 1`);
  const { settings } = ProjectFile.read(path, ({ runs }) => runs.body(1).result);
  expect({ magnetization: settings.magnetization, demagnetization: settings.demagnetization }).toEqual(expected);
});

it('an older project is read as it lies, and left as it was', () => {
  copyFileSync(fixture('1-appraised'), path);
  here.succeed('export p.plumbline --run 1 --what bodies --out bodies.csv');
  expect(here.text('bodies.csv')).toMatch(/Lens.*required/);
  expect(readFileSync(path).equals(readFileSync(fixture('1-appraised')))).toBe(true);
  expect(readdirSync(here.path())).toEqual(['bodies.csv', 'p.plumbline']);
});

it('removes a journal that a crash left before anything was written', () => {
  here.write('p.plumbline-journal', Buffer.alloc(4616));
  ProjectFile.open(path).close();
  expect(readdirSync(here.path())).toEqual(['p.plumbline']);
  expect(ProjectFile.read(path, (project) => project.runs.list())).toHaveLength(2);
});

describe('leaves the file as it was, and says why, when it is', () => {
  const open = () => ProjectFile.open(path, { create: true });

  it('no database', () => {
    here.write('p.plumbline', 'x,y,z\n1,2,3\n');
    expectRefusal(open, 'p.plumbline is not a Plumbline project');
  });

  it("another program's database", () => {
    alter('PRAGMA application_id = 7');
    expectRefusal(open, 'is not a Plumbline project');
  });

  it('from a newer version', () => {
    alter('PRAGMA user_version = 99');
    expectRefusal(open, 'saved by a newer Plumbline, in format 99');
  });

  it('cut short', () => {
    truncateSync(path, 30_000);
    expectRefusal(open, 'is damaged');
  });

  it('overwritten in part', () => {
    here.write('p.plumbline', readFileSync(path).fill(0x55, 20_480, 28_672));
    expectRefusal(open, 'is damaged');
  });

  it('open elsewhere, though it can still be listed', () => {
    const first = open();
    expect(here.run('resume p.plumbline')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('already open in another Plumbline'),
    });
    expect(JSON.parse(here.run('runs p.plumbline --json').stdout)).toHaveLength(2);
    expectRefusal(open, 'already open');
    first.close();
  });

  it.skipIf(process.platform === 'win32')('in a read-only folder, though it can still be listed', () => {
    // Root may write anywhere, so root tries as another user.
    const asUser = (work) => () => {
      if (process.getuid() === 0) process.seteuid(65534);
      try {
        return work();
      } finally {
        process.seteuid(process.getuid());
      }
    };
    open().close();
    chmodSync(path, 0o666);
    chmodSync(here.path(), 0o555);
    expectRefusal(asUser(open), 'read-only');
    expect(asUser(() => ProjectFile.read(path, (project) => project.runs.list()))()).toHaveLength(2);
    chmodSync(here.path(), 0o755);
  });

  it.skipIf(process.platform === 'win32')('on a disk that fills', () => {
    const rows = Array.from({ length: 9000 }, (_, i) =>
      [400 * Math.sin(i) ** 2, 350 * Math.cos(1.3 * i) ** 2, 1, Math.sin(7 * i)].join(),
    );
    here.write('large.csv', `x,y,z,gz\n${rows.join('\n')}`);
    const blocks = Math.ceil(readFileSync(path).length / 512) + 64;
    expectRefusal(() => {
      const limited = [
        '-c',
        `ulimit -f ${blocks}; exec "$@"`,
        'sh',
        process.execPath,
        BIN,
        'invert',
        'large.csv',
        '--project',
        'p.plumbline',
      ];
      throw new Error(spawnSync('sh', limited, { ...here.options, encoding: 'utf8' }).stderr);
    }, 'the disk is full');
  });
});

describe('a migration', () => {
  const version = () => readFileSync(path).readInt32BE(60);

  it('comes after a backup', () => {
    const before = readFileSync(path);
    ProjectFile.open(path, { migrations: [...MIGRATIONS, 'CREATE TABLE later (id INTEGER)'] }).close();
    expect(version()).toBe(MIGRATIONS.length + 1);
    expect(readFileSync(`${path}.format-${MIGRATIONS.length}.backup`).equals(before)).toBe(true);
  });

  it('that fails changes nothing', () => {
    const before = readFileSync(path);
    expect(() => ProjectFile.open(path, { migrations: [...MIGRATIONS, 'DELETE FROM runs; SELECT nonsense'] })).toThrow(
      'nonsense',
    );
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});
