// From a field file to bodies, a hole and a report, with no settings.
import Papa from 'papaparse';
import { afterAll, describe, expect, it } from 'vitest';
import { cellAt, edgesOf } from '#engine/geometry/mesh';
import { readUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { readUbcModel } from '#main/formats/meshes/ubc-model';
import { alongHole } from '#engine/geometry/desurvey';
import { csvOf, distance, GRID, ORE, sphere, steps, surveyOf, TARGET } from '#test/field-surveys';
import { scratchFolder } from '#test/program';
import { samplePath, SAMPLES } from '#test/samples';

const folder = scratchFolder();
afterAll(folder.remove);

const tableIn = (name) =>
  Papa.parse(folder.text(name), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

function interpret(name, file, flags = []) {
  const project = `${name}.plumbline`;
  folder.succeed(['invert', file, ...flags, '--project', project, '--out', name]);
  folder.succeed(`export ${project} --what bodies --out ${name}-bodies.csv`);
  const [hole] = JSON.parse(folder.succeed(`drill ${project} --json`).stdout);
  folder.succeed(`report ${project} --sections summary,survey,mesh,fit --out ${name}.html`);
  const bodies = tableIn(`${name}-bodies.csv`);
  return {
    bodies,
    main: bodies[0],
    hole,
    report: folder.text(`${name}.html`),
    summary: folder.json(`${name}/summary.json`),
  };
}

const verdictOn = (name) => JSON.parse(folder.succeed(`check ${name}.plumbline --json`).stdout);

it('finds, drills and reports a body on a slope, and records each decision', () => {
  folder.write('tilted.csv', csvOf(surveyOf(GRID, [ORE], { background: (x) => x / 500 - 20 })));
  const { main, hole, report, summary } = interpret('tilted', 'tilted.csv');
  expect(distance([main.x, main.y, main.z], TARGET.centre)).toBeLessThan(30);
  expect(main.excess_t / TARGET.mass).toBeCloseTo(1, 0.4);
  expect(main.explains).toBeGreaterThan(0.9);
  expect(distance(hole.collar.slice(0, 2), TARGET.centre)).toBeLessThan(25);
  expect(hole.length).toBeGreaterThan(main.depth_base);
  for (const decision of ['are estimated as', 'A regional plane is solved for', 'only dense rock']) {
    expect(summary.notes.join()).toContain(decision);
    expect(report).toContain(decision);
  }
  expect(folder.json('tilted/settings.json').regional).toBe('plane');
  expect(report).toContain('within their estimated errors');
  expect(report).not.toMatch(/stated errors/);

  const verdict = verdictOn('tilted');
  expect(verdict.map(({ isGood }) => isGood)).toEqual(verdict.map(({ isGood }) => isGood).sort());
  expect(verdict.find(({ topic }) => topic === 'main-body').isGood).toBe(true);
  // A plan that is there is shown, and not added to.
  expect(JSON.parse(folder.succeed('drill tilted.plumbline --json').stdout)).toHaveLength(1);
});

it('leads the verdict with a depth that the mesh set', () => {
  folder.write('deep.csv', csvOf(surveyOf(GRID, [sphere([340, 380, -260], 110, 0.8)])));
  folder.succeed('invert deep.csv --depth 150 --regional none --project deep.plumbline');
  const [worst] = verdictOn('deep');
  expect(worst.isGood).toBe(false);
  expect(['main-body', 'background', 'depth']).toContain(worst.topic);
});

it('refuses µGal taken for mGal, and reads them once told', () => {
  const survey = surveyOf(GRID, [ORE]);
  folder.write('micro.csv', csvOf({ ...survey, values: survey.values.map((value) => 1000 * value) }));
  expect(folder.run('invert micro.csv --out micro')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('µGal'),
  });
  folder.succeed('invert micro.csv --gravity-unit uGal --out micro');
});

describe('the ground under an aircraft', () => {
  const places = steps(6, 150).flatMap((y) => steps(76, 10).map((x) => [x, y, 470 + x / 100]));
  const { values } = surveyOf(places, [sphere([380, 380, 280], 70, 0.1)], { component: 'tmi', noise: 0.5 });
  const columns = {
    gps_alt: (z) => z,
    radar_alt: (z) => z - 400,
    'radar (ft)': (z) => (z - 400) / 0.3048,
    dem: () => 400,
  };

  it.each([
    ['gps_alt', 'radar_alt'],
    ['radar (ft)', 'gps_alt'],
    ['gps_alt', 'dem'],
    ['dem', 'radar_alt'],
  ])('comes from %s and %s', (...names) => {
    const rows = places.map(([x, y, z], i) => [x, y, ...names.map((name) => columns[name](z)), values[i]]);
    folder.write('air.csv', [['x', 'y', ...names, 'tmi'], ...rows].join('\n'));
    const { stderr } = folder.succeed('invert air.csv --field 52000,-55,10 --max-iterations 1 --out air');
    expect(stderr).toContain('is airborne');
    expect(Number(folder.text('air/mesh.msh').split('\n')[1].split(/\s+/)[2])).toBeCloseTo(400, 3);
    expect(folder.rowsOf('air/predicted.csv')[0][2]).toBeCloseTo(470, 3);
  });
});

it('reduces absolute gravity on request, and leaves an anomaly as it is', () => {
  // GRS80's normal gravity at 45°, less the atmosphere and the free-air and Bouguer gradients, and 5 mGal more.
  const rows = [0, 100, 250].map((height, i) => [10 + i / 100, 45, height, 980_619.92 - 0.874 - 0.19508 * height + 5]);
  folder.write('absolute.csv', ['longitude,latitude,elevation,gravity', ...rows].join('\n'));
  folder.succeed('prepare absolute.csv --reduce --out reduced.csv');
  for (const { gz } of tableIn('reduced.csv')) expect(gz).toBeCloseTo(5.14, 1);
  expect(folder.succeed('prepare reduced.csv --reduce --out again.csv').stderr).toContain('--reduce changes nothing');
  expect(tableIn('again.csv')).toEqual(tableIn('reduced.csv'));
});

describe.skipIf(!SAMPLES)('public surveys', () => {
  const planDistance = ({ x, y }, place) => distance([x, y], place);

  it('Osborne: the main body and the hole are at the deposit, and the survey is airborne', () => {
    const flags = ['--date', '1990', '--crop', '454000,457600,7554800,7558400'];
    const { main, hole, report } = interpret('osborne', samplePath('osborne/osborne-magnetic.csv.gz'), flags);
    expect(planDistance(main, [455_800, 7_556_600])).toBeLessThan(500);
    expect(Math.abs(main.strike_deg - 315)).toBeLessThan(30);
    expect(Math.abs(main.dip_deg - 45)).toBeLessThan(15);
    // It is drilled from the hanging wall, so its collar is down dip of the deposit.
    expect(distance(alongHole(hole)(hole.length / 2).slice(0, 2), [455_800, 7_556_600])).toBeLessThan(500);
    expect(report).toMatch(/is airborne: .*estimated as/);
    expect(verdictOn('osborne')[0]).toMatchObject({ topic: 'flying-height', isGood: false });
  });

  it('Clear Lake: the main body is the light one under the low', () => {
    const { main } = interpret('clear-lake', samplePath('clear-lake/groundGrav_Combined_zEllipsoid_Full.csv'));
    expect(main.excess_t).toBeLessThan(0);
    expect(planDistance(main, [522_000, 4_304_300])).toBeLessThan(3000);
  });

  it('Laguna del Maule: the main body is the published one', () => {
    const { main } = interpret('laguna', samplePath('laguna-del-maule/LdM_grav_obs.grv'));
    expect(main.excess_t).toBeLessThan(0);
    expect(planDistance(main, [363_300, 6_006_900])).toBeLessThan(1000);
  });

  it('Raglan: the main body dips north, and none is on the floor', () => {
    const { main, bodies } = interpret('raglan', samplePath('raglan/obs.mag'));
    expect(planDistance(main, [3350, 40_400])).toBeLessThan(300);
    expect(Math.abs(main.strike_deg - 270)).toBeLessThan(45);
    expect(bodies.filter(({ at_edge }) => at_edge === 'yes')).toEqual([]);
  });

  it('Bushveld: dense bodies under the three limbs reach the upper 3 km', () => {
    const flags = ['--topography', samplePath('bushveld/bushveld-topography.nc'), '--reduce'];
    const { main } = interpret('bushveld', samplePath('bushveld/bushveld-gravity.csv'), flags);
    const text = (name) => ({ name, text: folder.text(`bushveld/${name}`) });
    const [mesh, density] = [readUbcMesh(text('mesh.msh')), readUbcModel(text('density.den'))];
    const { east, north, elevation } = edgesOf(mesh);
    // The plateau's level of −110 mGal is a regional, and no body.
    expect(main.explains).toBeLessThan(0.3);
    for (const limb of [
      [550_200, 7_168_500],
      [793_400, 7_265_200],
      [693_100, 7_333_400],
    ]) {
      const column = cellAt(north, limb[1]) * mesh.dx.length + cellAt(east, limb[0]);
      const under = density.subarray(column * mesh.dz.length).subarray(0, cellAt(elevation, -2000));
      expect(Math.max(...under.filter(Number.isFinite))).toBeGreaterThan(0.05);
    }
  });

  it('Canobie: no body is on the floor', () => {
    const flags = ['--crop', '480000,495000,7865000,7880000', '--elevation', '150'];
    const { bodies } = interpret('canobie', samplePath('canobie/FSF_GDD_2p67_final.ERS'), flags);
    expect(bodies.filter(({ at_edge }) => at_edge === 'yes')).toEqual([]);
  });
});
