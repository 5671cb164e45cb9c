import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { cube } from '#projects/cube';
import { BIN, scratchFolder } from '#test/program';
import { claimFiles } from './destination';

const here = scratchFolder();
const { succeed } = here;
const SMALL = '--mesh mesh.msh --method smooth --max-iterations 2 --threads 1';
const FORWARD = 'forward --mesh mesh.msh --model one/density.den --threads 1';
const FIVE = ['density.den', 'mesh.msh', 'predicted.csv', 'settings.json', 'summary.json'];
const isWindows = process.platform === 'win32';

/** Every name under a folder, with each file's bytes. */
const contentsOf = (folder = '.') =>
  readdirSync(here.path(folder), { recursive: true, withFileTypes: true }).map((entry) => [
    entry.name,
    entry.isFile() && readFileSync(`${entry.parentPath}/${entry.name}`, 'latin1'),
  ]);
const namesIn = (folder) => readdirSync(here.path(folder));
const copyResult = (from, to) => cpSync(here.path(from), here.path(to), { recursive: true });

/** One line and no other shows that no work was begun. */
function expectRefusal(command, message) {
  const before = contentsOf();
  const { status, stdout, stderr } = here.run(command);
  expect({ status, stdout, told: stderr.trim().split('\n') }).toEqual({
    status: 2,
    stdout: '',
    told: [expect.stringContaining(message)],
  });
  expect(contentsOf()).toEqual(before);
}

beforeAll(() => {
  here.writeRecipe({ ...cube(), mesh: cubicMesh(5, 5, 3, 200), scatter: { count: 60, height: 30 } });
  here.write('second.csv', here.text('gravity.csv'));
  here.write('steps.json', '{"steps":[]}');
  const shape = { type: 'block', centre: [0, 0], depth: 50, length: 200, width: 200, height: 200 };
  const design = (component) => ({
    bodies: [{ name: 'Cube', shape, density: 1, susceptibility: 0.05 }],
    survey: { layout: 'lines', centre: [0, 0], size: [400, 400], spacing: 100, lineSpacing: 100 },
    readings: [{ component, floor: 0.02 }],
    field: [50_000, 60, 20],
  });
  for (const component of ['gz', 'tmi']) here.write(`${component}.json`, JSON.stringify(design(component)));
  succeed(`invert gravity.csv ${SMALL} --project p.plumbline --out one`);
  succeed(`invert gravity.csv second.csv ${SMALL} --out two`);
  linkSync(here.path('gravity.csv'), here.path('hard.csv'));
  if (!isWindows) symlinkSync('gravity.csv', here.path('soft.csv'));
  mkdirSync(here.path('mine'));
  for (const name of ['mesh.msh', 'table.csv', 'terrain.csv', 'r.html', 'h-deviations.csv'])
    here.write(`mine/${name}`, 'precious');
  for (const name of ['project.csv', 'project.html']) cpSync(here.path('p.plumbline'), here.path(name));
});
afterAll(here.remove);

it.each([
  'prepare gravity.csv --crop 0,500,0,500 --out gravity.csv',
  'prepare gravity.csv --out one/../hard.csv',
  ...(isWindows ? [] : ['prepare soft.csv --out gravity.csv', 'prepare gravity.csv --out soft.csv']),
  'prepare gravity.csv --settings steps.json --out steps.json',
  `${FORWARD} --stations gravity.csv --out gravity.csv`,
  `invert one/predicted.csv ${SMALL} --out one`,
  `invert two/predicted-2.csv ${SMALL} --project q.plumbline --out two`,
  `invert gravity.csv ${SMALL} --out .`,
  'report p.plumbline --logo mine/r.html --out mine/r.html',
])('"%s" is refused, even with --overwrite', (command) => expectRefusal(`${command} --overwrite`, 'is an input'));

it.each([
  'prepare gravity.csv --out p.plumbline',
  'prepare gravity.csv --out p.plumbline-journal',
  'export p.plumbline --out project.csv',
  'report p.plumbline --out project.html',
])('"%s" is refused for the sake of the project', (command) =>
  expectRefusal(`${command} --overwrite`, 'a Plumbline project'),
);

it.each([
  'prepare gravity.csv --out second.csv',
  `${FORWARD} --stations gravity.csv --out second.csv`,
  `invert gravity.csv ${SMALL} --out mine`,
  `invert gravity.csv ${SMALL} --project p.plumbline --out mine`,
  'quick-look gravity.csv --mesh mesh.msh --out mine',
  'simulate gz.json --out mine',
  'trust p.plumbline --ensemble 4 --models mine',
  'drill p.plumbline --hole 50,50,90,60,100 --out mine/h.csv',
  'report p.plumbline --out mine/r.html',
])('"%s" asks for --overwrite before it works', (command) => expectRefusal(command, 'add --overwrite'));

it.each([
  [`invert gravity.csv ${SMALL} --project p.plumbline --out second.csv/result`, 'a file is in the way'],
  [`invert gravity.csv ${SMALL} --project both --out both`, 'cannot be both'],
  ['trust p.plumbline --ensemble 4 --models second.csv', 'a file is in the way'],
  [`${FORWARD} --stations gravity.csv --out mine --overwrite`, 'is a folder'],
])('"%s" finds the destination unusable before it works', expectRefusal);

it.skipIf(isWindows)('finds a folder read-only before the work', () => {
  mkdirSync(here.path('shut'), { mode: 0o555 });
  chmodSync(here.path(), 0o755);
  // Root may write anywhere, so root tries as another user.
  if (process.getuid() === 0) process.seteuid(65534);
  try {
    expect(() => claimFiles({ operands: [], flags: {} }, [here.path('shut/new/a.csv')])).toThrow('read-only');
  } finally {
    process.seteuid(process.getuid());
  }
});

it('replaces with --overwrite only the files that it writes', () => {
  copyResult('mine', 'theirs');
  succeed(`invert gravity.csv ${SMALL} --out theirs --overwrite`);
  expect(here.text('theirs/mesh.msh')).toBe(here.text('one/mesh.msh'));
  expect(namesIn('theirs')).toEqual([...new Set([...FIVE, ...namesIn('mine')])].sort());
});

it.skipIf(isWindows)('writes to standard output, wherever the shell has sent that', () => {
  const words = [process.execPath, BIN, ...'prepare gravity.csv --out /dev/stdout'.split(' ')];
  spawnSync('sh', ['-c', '"$@" | cat > piped.csv; "$@" > sent.csv', 'sh', ...words], here.options);
  expect([here.rowsOf('piped.csv').length, here.rowsOf('sent.csv').length]).toEqual([60, 60]);
});

describe('an earlier result', () => {
  it("is replaced whole, unasked, around the user's own files", () => {
    copyResult('two', 'a');
    here.write('a/notes.txt', 'precious');
    succeed(`invert gravity.csv ${SMALL} --out a`);
    expect(namesIn('a')).toEqual([...FIVE, 'notes.txt'].sort());
    expect([here.text('a/density.den'), here.text('a/notes.txt')]).toEqual([here.text('one/density.den'), 'precious']);
  });

  it.each(['density.den', 'predicted-2.csv', 'summary.json'])('needs --overwrite once %s is edited', (name) => {
    copyResult('two', 'b');
    here.write(`b/${name}`, here.text(`b/${name}`).replace('{', '{"note":1,') + ' ');
    expectRefusal(`invert gravity.csv ${SMALL} --out b`, `${name} already exists`);
  });

  it('is made again in place from its own settings', () => {
    copyResult('one', 'c');
    succeed('invert --settings c/settings.json --out c');
    for (const name of ['settings.json', 'density.den']) expect(here.text(`c/${name}`)).toBe(here.text(`one/${name}`));
    succeed('invert --settings c/settings.json --bounds 0,0.125 --out c');
    expect(here.json('c/settings.json').bounds).toEqual([0, 0.125]);
  });

  it('keeps the settings that the user edited', () => {
    copyResult('one', 'd');
    const edited = JSON.stringify({ ...here.json('d/settings.json'), bounds: [0, 0.0625] });
    here.write('d/settings.json', edited);
    succeed('invert --settings d/settings.json --out d');
    expect(Math.max(...here.text('d/density.den').trim().split('\n').map(Number))).toBeLessThanOrEqual(0.0625);
    expect(here.text('d/settings.json')).toBe(edited);
    expectRefusal('invert --settings d/settings.json --bounds 0,1 --out d --overwrite', 'is an input');
  });

  it.skipIf(isWindows)('stays whole when the disk fills', () => {
    copyResult('two', 'e');
    const words = [process.execPath, BIN, ...`invert gravity.csv ${SMALL} --out e`.split(' ')];
    // Room for a mesh, and not for the predictions.
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 2; exec "$@"', 'sh', ...words], here.options);
    expect(`${status} ${stderr}`).toMatch(/^2 [^]*the disk is full/);
    expect(contentsOf('e')).toEqual(contentsOf('two'));
  });

  it('of a tool loses its charts to the next tool, and leaves an inversion beside it alone', () => {
    copyResult('one', 'f');
    succeed('quick-look gravity.csv --mesh mesh.msh --threads 1 --out f');
    succeed('noise gravity.csv --mesh mesh.msh --threads 1 --out f');
    expect(namesIn('f')).toEqual(expect.arrayContaining([...FIVE, 'noise-revealing.csv']));
    expect(namesIn('f')).not.toContain('misfit-by-step.csv');
  });

  it('of a simulation is replaced whole with --overwrite', () => {
    succeed('simulate gz.json --threads 1 --out g');
    succeed('simulate tmi.json --threads 1 --out g --overwrite');
    expect(namesIn('g').filter((name) => /^(gravity|magnetics|true)/.test(name))).toEqual([
      'magnetics.csv',
      'true.msh',
      'true.sus',
    ]);
  });
});

describe.skipIf(isWindows)('a command that is killed', () => {
  /** Has the command send itself a signal just before its nth call of a file function on its hidden folder. */
  async function killAt(command, name, count, signal) {
    here.write(
      'kill.cjs',
      `const fs = require('fs'), real = fs.${name};
      let left = ${count};
      fs.${name} = (...given) => {
        if (/partial.(new|old|ready)/.test(given.slice(0, 2).join()) && --left === 0) process.kill(process.pid, '${signal}');
        return real(...given);
      };
      require('module').syncBuiltinESMExports();`,
    );
    here.options.env.NODE_OPTIONS = '--require ./kill.cjs';
    const child = here.start(command);
    delete here.options.env.NODE_OPTIONS;
    return once(child, 'exit');
  }

  it('by SIGTERM while it exports leaves nothing', async () => {
    expect(await killAt('export p.plumbline --out term/m.den', 'writeFileSync', 2, 'SIGTERM')).toEqual([143, null]);
    expect(namesIn('term')).toEqual([]);
  });

  it('by SIGKILL while it exports is cleared up by the next to write there', async () => {
    await killAt('export p.plumbline --out kill/m.den', 'writeFileSync', 2, 'SIGKILL');
    expect(namesIn('kill')).toEqual([expect.stringMatching(/^\..*partial$/)]);
    succeed('export p.plumbline --out kill/m.csv');
    expect(namesIn('kill')).toEqual(['m.csv']);
  });

  // Six files move out, one renaming commits, and five move in.
  it.each([
    [3, 'two'],
    [7, 'two'],
    [10, 'one'],
  ])('at renaming %i of a result mixes no files, and is settled to one whole result', async (count, whole) => {
    const folder = `k${count}`;
    copyResult('two', folder);
    expect((await killAt(`invert gravity.csv ${SMALL} --out ${folder}`, 'renameSync', count, 'SIGKILL'))[1]).toBe(
      'SIGKILL',
    );
    const expectOnly = (names) =>
      names
        .filter((name) => name !== 'summary.json' && existsSync(here.path(folder, name)))
        .forEach((name) => expect(here.text(`${folder}/${name}`)).toBe(here.text(`${whole}/${name}`)));
    expectOnly(namesIn('two'));
    claimFiles({ operands: [], flags: {} }, [here.path(folder, 'other.csv')]);
    expect(namesIn(folder)).toEqual(namesIn(whole));
    expectOnly(namesIn(whole));
  });
});
