// Results are outside undo, and the screen, the exports and the report read one interpretation.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { DEFAULT_RIG } from '#main/contract/appraisals';
import { withNote } from '#main/contract/run-outputs';
import { withCutOffs } from '#main/contract/interpretation';
import { defaultRunOf } from '#main/contract/report-choices';
import { encodePng } from '#main/workflows/report/figures/png';
import { applicationIn } from '#test/application';
import { scratchFolder } from '#test/program';

const RECIPE = {
  mesh: cubicMesh(10, 8, 5, 50),
  bodies: [box([100, 250], [100, 250], [-150, -50], 1), box([350, 450], [250, 350], [-100, 0], -0.5)],
  noise: { ofReading: 0.02, ofPeak: 0.01 },
};
const QUICK = { method: 'smooth', bounds: [-0.5, 1], threads: 1 };
const run = (id) => ({ item: { type: 'run', id } });
const PICTURE = { image: encodePng(1, 1, Uint8Array.of(200, 0, 0, 255)) };

let here, app;
const names = (key = 'runs') => app.state()[key].map(({ name }) => name);
const textOf = ({ bytes }) => new TextDecoder().decode(bytes);
const reported = async () =>
  textOf(await app.call('report.make', { format: 'html' })).replace(/<(svg|style)[^]*?<\/\1>/g, '');
const exported = async (id) =>
  Papa.parse(textOf(await app.call('export.make', { run: id, format: 'csv', what: 'bodies' })), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data;
const interpret = (id, change) => app.call('run.interpret', { run: id, label: 'Interpret', change });
const sections = (...on) => ({
  kind: 'report',
  name: 'Report',
  data: {
    sections: ['summary', 'survey', 'mesh', 'method', 'fit', 'bodies', 'slices', 'sections', 'scene', 'views'].map(
      (key) => ({ key, on: on.includes(key) }),
    ),
  },
});

beforeEach(() => (app = applicationIn((here = scratchFolder()))));
afterEach(() => (app.close(), here.remove()));

describe('in a new project', () => {
  beforeEach(async () => {
    here.writeRecipe(RECIPE);
    for (const name of ['gravity.csv', 'mesh.msh']) await app.bring(name);
  });

  it('a sweep outlives undo and the next edit', async () => {
    await app.call('draft.update', { settings: QUICK });
    const ids = await app.call('run.start', { sweep: { seed: [1, 2, 3] } });
    await app.call('run.cancel', { id: ids[2] });
    await app.idle();
    await app.call('edit.undo');
    await app.call('item.update', { item: { type: 'input', id: 1 }, name: 'Ground' });
    expect(app.state().runs.map(({ status }) => status)).toEqual(['done', 'done', 'cancelled']);
  });

  it('a deleted run comes back with all that is its own, until the bin is emptied', async () => {
    const [first] = await app.invert(QUICK, { seed: [1, 2] });
    await app.call('trust.start', { run: first, settings: { investigation: 'on' } });
    await app.idle();
    const view = { view: 'map', run: first, caption: '', display: {} };
    await app.call('document.save', { kind: 'view', name: 'Plan', data: view, files: PICTURE });
    await interpret(first, { cutOffs: { density: [0.2] } });
    const before = app.state();

    await app.call('item.delete', run(first));
    expect(app.state()).toMatchObject({ bin: [{ id: first }], runs: [{ id: 2 }], appraisals: [], documents: [] });
    await app.call('item.update', { item: { type: 'input', id: 1 }, visible: false });
    await app.call('item.restore', run(first));
    expect(app.state()).toMatchObject({
      bin: [],
      runs: before.runs,
      appraisals: before.appraisals,
      documents: before.documents,
    });
    expect(app.state().inputs[0].visible).toBe(false);

    await app.call('item.delete', run(first));
    await app.call('edit.undo');
    expect(app.state()).toMatchObject({ bin: [], redo: null });

    await app.call('item.delete', run(first));
    await app.call('bin.empty');
    await expect(app.call('item.restore', run(first))).rejects.toThrow('The bin has no run 1');
    expect(app.state()).toMatchObject({ bin: [], documents: [], undo: 'Hide gravity.csv' });
  });

  it('a run that is deleted before it begins comes back queued', async () => {
    await app.call('draft.update', { settings: QUICK });
    const [, second] = await app.call('run.start', { sweep: { seed: [1, 2] } });
    await app.call('item.delete', run(second));
    await app.call('item.restore', run(second));
    await app.idle();
    expect(app.state()).toMatchObject({ resumable: [second], runs: [{ status: 'done' }, { status: 'queued' }] });
  });

  it('a clone has the run’s own mesh, which the run describes', async () => {
    const edit = (mesh) => app.call('mesh.save', { mesh, from: RECIPE.mesh, label: 'Edit the mesh' });
    await edit(cubicMesh(10, 8, 4, 50));
    const [first] = await app.invert(QUICK);
    await edit(cubicMesh(10, 8, 6, 50));
    await app.call('run.clone', { id: first });
    await app.invert();
    const meshes = app.state().runs.map(({ inputs }) => inputs.find(({ kind }) => kind === 'mesh'));
    expect(meshes.map(({ description }) => description)).toEqual(
      Array(2).fill('10 × 8 × 4 cells from 50 × 50 × 50 m, 200 m deep'),
    );
    expect(meshes[1].name).toBe('Edited mesh, as in run 1');
  });

  it('the report stays with its run through appraisals and simulations', async () => {
    const [real] = await app.invert(QUICK);
    const view = { view: 'map', run: real, caption: 'From the ridge', cutOff: 'Cut at 0.2.', display: {} };
    await app.call('document.save', { kind: 'view', name: 'Ridge', data: view, files: PICTURE });
    await app.call('document.save', sections('summary', 'views'));
    const { bodies } = await app.call('bodies.find', { run: real });
    await app.call('trust.start', { run: real, settings: { testBody: bodies[0].anchor, cutoff: bodies[0].cutOff } });
    await app.idle();
    await app.call('design.adopt', { id: await app.call('design.create') });
    const [simulated] = await app.invert({ cellSize: 80 });
    expect([names(), names('appraisals')]).toEqual([['Run 1', `Run ${simulated}`], ['Body test of run 1']]);

    const report = await reported();
    expect(report).toMatch(/Run 1[^]*From the ridge\. Cut at 0\.2\.[^]*How far to trust/);
    expect(report).toContain(`Is ${bodies[0].name} required?`);
    expect(report).not.toMatch(/Run [23]|imulated/);
    await app.call('run.prefer', { id: simulated });
    expect(await reported()).toMatch(/simulated/i);
  });

  it('surfaces are exported at the stored cut-off', async () => {
    const [id] = await app.invert(QUICK);
    const surfaces = (cutOff?) =>
      app.call('export.make', { run: id, format: 'dxf', what: 'model', cutOff }).then(textOf);
    const own = await surfaces();
    await interpret(id, { cutOffs: { density: [0.1, -5] } });
    const facesOf = (text) => text.split('3DFACE').length;
    expect(facesOf(await surfaces())).toBe(facesOf(await surfaces(0.1)));
    expect(facesOf(await surfaces())).not.toBe(facesOf(own));
  });

  it('a second suggestion is another hole in the same body', async () => {
    const [id] = await app.invert(QUICK);
    const suggest = () => app.call('drilling.suggest', { run: id, rank: 1, limits: DEFAULT_RIG });
    expect(await Promise.all([suggest(), suggest()])).toEqual(['P1', 'P2']);
    const [first, second] = JSON.parse(here.succeed(['drill', app.state().path, '--json']).stdout);
    expect([first.hits, second.hits]).toEqual([1, 1]);
    expect(Math.hypot(first.collar[0] - second.collar[0], first.collar[1] - second.collar[1])).toBeGreaterThan(25);
  });

  it.each([1, 2])('random walk %i loses no finished run, and tells one story', async (seed) => {
    const random = seededRandom(seed);
    const pick = (items) => items[Math.floor(random.uniform() * items.length)];
    const done = () => app.state().runs.filter(({ status }) => status === 'done');
    const withRun = (act) => () => done().length > 0 && act(pick(done()));
    await app.invert(QUICK);
    await app.call('document.save', sections('bodies'));
    await app.call('project.compact');
    const moves = {
      invert: () => app.invert({ bounds: [-0.5, pick([0.8, 1, 2])] }),
      undo: () => app.call('edit.undo'),
      undoTwice: () => app.call('edit.undo').then(() => app.call('edit.undo')),
      redo: () => app.call('edit.redo'),
      restart: () => app.restart(),
      rename: () => app.call('item.update', { item: { type: 'input', id: 1 }, name: pick(['a', 'b', 'c']) }),
      prefer: withRun(({ id }) => app.call('run.prefer', { id })),
      duplicate: withRun(({ id }) => app.call('item.duplicate', run(id))),
      delete: withRun(({ id }) => app.call('item.delete', run(id))),
      restore: () => app.state().bin.length > 0 && app.call('item.restore', run(pick(app.state().bin).id)),
      appraise: withRun(({ id }) =>
        app.call('trust.start', { run: id, settings: { investigation: 'on' } }).then(app.idle),
      ),
      cut: withRun(({ id, interpretation: { cutOffs } }) =>
        interpret(id, { cutOffs: { density: withCutOffs(cutOffs.density, [pick([0.08, 0.15, 0.25, -0.1])]) } }),
      ),
      name: withRun(async ({ id, interpretation }) => {
        const body = pick((await app.call('bodies.find', { run: id })).bodies);
        await interpret(id, {
          notes: withNote(interpretation.notes, body, { name: `Lens ${Math.floor(1e6 * random.uniform())}` }),
        });
      }),
    };

    const finished = new Set(done().map(({ id }) => id));
    for (let step = 0; step < 45; step++) {
      const [move, listed] = [pick(Object.keys(moves)), done().map(({ id }) => id)];
      await moves[move]();
      for (const { id } of done()) finished.add(id);
      const kept = [...done(), ...app.state().bin].map(({ id }) => id);
      expect(kept.sort(), move).toEqual([...finished].sort());
      if (move !== 'delete')
        expect(
          done().map(({ id }) => id),
          move,
        ).toEqual(expect.arrayContaining(listed));

      const usual = defaultRunOf(app.state().runs);
      if (!usual) continue;
      const { bodies } = await app.call('bodies.find', { run: usual.id });
      expect(await exported(usual.id), move).toMatchObject(
        bodies.map(({ name, excessMass }) => ({ name, excess_t: expect.closeTo(excessMass, 2) })),
      );
      const rows = (await reported())
        .split('<tr')
        .map((row) => Array.from(row.matchAll(/<td[^>]*>([^<]*)/g), ([, text]) => text.replace(/\s[*†]/, '')));
      const megatonnes = (name) =>
        Number(
          rows
            .find(([first]) => first === name)
            .at(-1)
            .replace('−', '-'),
        );
      for (const { name, excessMass } of bodies) expect(megatonnes(name), move).toBeCloseTo(excessMass / 1e6, 1);
    }
  });
});

it('a project of format 1 opens with its appraisals, names, holes and views on the run that they were of', async () => {
  copyFileSync(join(import.meta.dirname, '../store/fixtures/format-1-appraised.plumbline'), here.path('p.plumbline'));
  app.open('p.plumbline');
  const { runs, appraisals, bin, documents, inputs } = app.state();
  expect(runs).toMatchObject([
    {
      ...{ id: 1, preferred: true, note: 'Three members only' },
      interpretation: {
        cutOffs: { density: [0.3] },
        notes: [{ name: 'Lens', note: 'Drill first' }],
        holes: [{ name: 'P1' }],
      },
    },
    { id: 4, interpretation: { cutOffs: {}, holes: [{ name: 'P1' }] }, inputs: [{ simulated: true }, {}] },
  ]);
  expect(appraisals).toMatchObject([2, 3].map((id) => ({ id, appraises: 1 })));
  expect(inputs.map(({ data }) => data.simulated)).toEqual([undefined, undefined, true, undefined]);
  expect(documents.filter(({ data }) => data.run).map(({ name, data }) => [name, data.run])).toEqual([
    ['Plan', 1],
    ['Report', 1],
  ]);
  // Undo had removed this one.
  expect(bin).toEqual([{ id: 5, name: 'Run 5: repeat of run 1' }]);
  expect(await exported(1)).toMatchObject([{ name: 'Lens', note: 'Drill first', required: 'required', in_models: 1 }]);
  expect(await exported(3)).toEqual(await exported(1));
  while (app.state().undo) await app.call('edit.undo');
  expect([names(), names('inputs')]).toEqual([['Run 1', 'Run 4'], []]);
});

it('the command line stores cut-offs and names, and empties the bin', () => {
  here.writeRecipe(RECIPE);
  here.write(
    'plan.json',
    JSON.stringify({ surveys: 'gravity.csv', mesh: 'mesh.msh', ...QUICK, sweep: { seed: [1, 2] } }),
  );
  here.succeed('batch plan.json --project p.plumbline');
  expect(here.succeed('bodies p.plumbline --run 1 --cutoff 0.15 --body 1 --name Lens --prefer').stdout).toMatch(
    /Bodies are rock above \+0.15 g\/cm³; each body of the opposite sign[^]*1\. Lens: explains/,
  );
  expect(here.run('bodies p.plumbline --cutoff 0.1,0.2').stderr).toContain('one cut-off of each sign');
  here.succeed('drill p.plumbline --run 1');
  expect(here.succeed('drill p.plumbline --run 2 --from 1').stdout).toMatch(/^P1: /);
  here.succeed('report p.plumbline --sections summary --out r.html');
  expect(here.text('r.html')).toContain('Lens');

  expect(here.succeed('bin p.plumbline --delete 1').stdout).toContain('Run 1');
  expect(here.succeed('bin p.plumbline --restore 1 --delete 2 --empty').stdout).toContain('The bin is empty');
  expect(JSON.parse(here.succeed('runs p.plumbline --json').stdout)).toMatchObject([{ id: 1, preferred: true }]);
});
