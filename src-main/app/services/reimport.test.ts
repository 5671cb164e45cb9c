import proj4 from 'proj4';
import { afterAll, beforeEach, describe, expect, it } from 'vitest';
import { layoutOf } from '#engine/geometry/mesh-edit';
import { findCrs } from '#main/geodesy/crs-catalogue';
import { unpack } from '#main/runtime/packing';
import { applicationIn } from '#test/application';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
const application = applicationIn(here);
const ask = application.call;
const project = application.state;
const dataOf = (id) => project().inputs.find((input) => input.id === id).data;
const column = (id, key) => {
  const hash = dataOf(id).arrays[key];
  return unpack(application.session.project.arrays.getAll([hash]), hash);
};
const csv = (name, header, rows) => ({ name, bytes: Buffer.from([header, ...rows].join('\n')) });
const take = (source, reading = {}) => ask('import.stage', source).then(() => ask('import.accept', reading));
const correct = (id, choices, rest = {}) => take({ input: id }, { replace: id, choices, ...rest });
const prepared = async (id) => {
  const { after, fault } = await ask('steps.show', { id });
  expect(fault).toBeUndefined();
  return after;
};
const setSteps = (id, steps) => ask('steps.set', { id, steps, label: 'Steps' });
const types = (id) => dataOf(id).steps.map(({ type }) => type);

beforeEach(() => application.session.closeProject());
afterAll(() => (application.close(), here.remove()));

/** As format 1 stored it: every choice filled in, and the working system among them. */
function asFormat1(id) {
  const { chosen, ...data } = dataOf(id);
  const choices = { ...data.choices, toCrs: data.inspection.crs ?? null };
  const file = application.session.project;
  file.edit('Age', (set) => file.inputs.replace(set, id, { ...data, choices }));
}

const [ZONE_53, ZONE_54] = ['EPSG:28353', 'EPSG:28354'];
const convert = (from, to, point) => proj4(findCrs(from).definition, findCrs(to).definition, [...point]);
const toDegrees = (point) => convert(ZONE_54, 'EPSG:4326', point);
const near = (point, digits = 1) => point.map((value) => expect.closeTo(value, digits));

const CORNER = [452_000, 7_552_000];
/** Eleven lines of eleven stations, 2 km apart. Each reads its own number. */
const GRID = Array.from({ length: 121 }, (_, i) => [
  CORNER[0] + 2000 * (i % 11),
  CORNER[1] + 2000 * Math.floor(i / 11),
]);
const SURVEY = csv(
  'survey.csv',
  'line,station,x,y,z,gz,lon,lat',
  GRID.map((at, i) => [Math.floor(i / 11), i, ...at, 300, i, ...toDegrees(at).map((angle) => angle.toFixed(5))]),
);
const TERRAIN = csv(
  'dem.csv',
  'longitude,latitude,elevation',
  GRID.map((at) => [...toDegrees(at), 300]),
);

async function addLayer(coordinates) {
  const bytes = Buffer.from(JSON.stringify({ type: 'Feature', geometry: { type: 'LineString', coordinates } }));
  const [id] = await ask('layer.import', { files: [{ name: 'fault.geojson', bytes }] });
  return () => project().documents.find((document) => document.id === id);
}
const southWestOf = ({ data }) => [data.east[0], data.north[0]];

async function addHole(header, position) {
  await ask('files.stage', {
    files: [csv('collars.csv', `hole,${header},z,azimuth,dip,length`, [['DH1', ...position, 300, 0, -60, 100]])],
  });
  return ask('holes.accept', { choices: {} });
}
const firstOf = (id) => [column(id, 'x')[0], column(id, 'y')[0]];

describe.each([
  ['as it is stored now', () => {}],
  ['as format 1 stored it', asFormat1],
])('a survey %s', (_, store) => {
  it('leaves the wrong zone with its terrain, holes and layers, in one edit', async () => {
    const survey = await take(SURVEY, { choices: { crs: ZONE_53 } });
    const terrain = await take(TERRAIN);
    const holes = [await addHole('longitude,latitude', toDegrees(CORNER)), await addHole('x,y', CORNER)];
    const layer = await addLayer([toDegrees(CORNER), toDegrees(GRID[120])]);
    await ask('document.save', { ...layer(), data: { ...layer().data, opacity: 0.2 }, files: undefined });
    [survey, terrain].forEach(store);
    expect(firstOf(terrain)[0] - CORNER[0]).toBeGreaterThan(600_000);
    const { inputs, documents } = project();

    await correct(survey, { crs: ZONE_54 });
    for (const id of [survey, terrain, ...holes]) {
      expect(firstOf(id)).toEqual(near(CORNER));
      expect(dataOf(id).inspection.crs).toContain(ZONE_54);
    }
    expect([...southWestOf(layer()), layer().data.opacity]).toEqual([...near(CORNER), 0.2]);
    await ask('edit.undo');
    expect(project()).toMatchObject({ inputs, documents });
  });

  it('finds its own UTM zone once East and North are swapped back', async () => {
    const file = csv('b.csv', 'lon,lat,z,gz', ['-26,27,0,1', '-26.1,27,0,2', '-26,27.1,0,3']);
    const survey = await take(file);
    const layer = await addLayer([
      [27, -26],
      [27.1, -25.9],
    ]);
    store(survey);
    await correct(survey, { columns: { x: 2, y: 1 } });
    expect(dataOf(survey).inspection.crs).toContain('EPSG:32735');
    expect(southWestOf(layer())).toEqual(near(firstOf(survey)));
  });

  it('stays in a system that the user chose', async () => {
    const survey = await take(SURVEY, { choices: { crs: ZONE_53, toCrs: 'EPSG:32754' } });
    store(survey);
    await correct(survey, { crs: ZONE_54 });
    expect(dataOf(survey).inspection.crs).toContain('EPSG:32754');
  });

  it('is replaced from a file by the same choices, wherever its columns now are', async () => {
    const choices = { columns: { value: 5 }, lengthUnit: 'ft', gravityUnit: 'um/s2' };
    const survey = await take(csv('a.csv', 'x,y,z,gz,own', ['0,0,100,1,10', '1000,1000,100,2,20']), { choices });
    store(survey);
    await ask('import.stage', csv('b.csv', 'own,x,y,z,gz', ['30,0,0,100,1', '40,2000,1000,100,2']));
    const { inspection } = await ask('import.preview', { replace: survey });
    expect(inspection.taken).toEqual({
      xRange: near([0, 609.6]),
      yRange: near([0, 304.8]),
      zRange: near([30.48, 30.48]),
      valueRange: near([3, 4]),
      from: ['ft', 'um/s2'],
    });
    await ask('import.accept', { replace: survey });
    expect([...column(survey, 'values')]).toEqual(near([3, 4]));

    await take(csv('c.csv', 'x,y,z,gz', ['0,0,100,50', '1000,1000,100,60']), { replace: survey });
    expect([...column(survey, 'values')]).toEqual(near([5, 6]));
    expect(dataOf(survey).inspection.warnings).toEqual([expect.stringContaining('no column "own"')]);
  });
});

it('keeps the working system through a correction that is not about it', async () => {
  await take(TERRAIN);
  const survey = await take(SURVEY, { choices: { crs: ZONE_54 } });
  await correct(survey, { gravityUnit: 'uGal' });
  expect(dataOf(survey).inspection.crs).toContain('EPSG:32754');
});

it('carries what has no system of its own into the one that is chosen, and back', async () => {
  const survey = await take(SURVEY, { choices: { crs: ZONE_54 } });
  const terrain = await take(
    csv(
      'dem.csv',
      'x,y,elevation',
      GRID.map((at) => [...at, 300]),
    ),
  );
  const holes = await addHole('x,y', CORNER);
  const layer = await addLayer([CORNER, GRID[12]]);
  const mesh = await take({ name: 'm.msh', bytes: Buffer.from('2 2 1\n451900 7551900 300\n2*100\n2*100\n50') });
  const shape = { type: 'box', east: [CORNER[0], 453_000], north: [CORNER[1], 7_553_000] };
  const region = await ask('region.add', { name: 'Box', shape, effect: {} });
  await ask('document.save', { kind: 'section', name: 'A', data: { vertices: [CORNER, GRID[5]] } });
  await ask('draft.update', { settings: { faults: [...CORNER, 300, ...GRID[5], 300, 60].join() } });

  for (const toCrs of [ZONE_53, null]) {
    await correct(survey, { toCrs });
    const corner = convert(ZONE_54, toCrs ?? ZONE_54, CORNER);
    const places = [
      ...[survey, terrain, holes].map(firstOf),
      southWestOf(layer()),
      layoutOf(dataOf(mesh).mesh).centre,
      dataOf(region).region.shape.corners[0],
      project().documents[1].data.vertices[0],
      project().draft.settings.faults.split(',').slice(0, 2).map(Number),
    ];
    expect(places).toEqual(places.map(() => near(corner)));
    // Six degrees of longitude turn the grid by 6° × sin 22°.
    for (const turn of [dataOf(mesh).mesh.rotation ?? 0, column(holes, 'azimuth')[0]])
      expect(Math.sin((turn * Math.PI) / 180)).toBeCloseTo(toCrs ? Math.sin((2.27 * Math.PI) / 180) : 0, 3);
  }
});

describe('what was excluded stays out', () => {
  const around = ([x, y], reach) =>
    [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([u, v]) => [x + u * reach, y + v * reach]);
  const STEPS = [
    { type: 'exclude-area', polygon: around(GRID[25], 0.05) },
    { type: 'exclude-area', polygon: around(GRID[72], 2100) },
    // Stations lie exactly on these limits.
    { type: 'crop', west: String(GRID[1][0]), north: GRID[99][1], polygon: around(GRID[59], 11_000) },
    { type: 'exclude-lines', lines: ['1'] },
    { type: 'exclude-stations', stations: ['40'] },
    { type: 'exclude-range', low: 3 },
  ];
  const inDegrees = csv(
    'new.csv',
    'line,station,lon,lat,z,gz',
    GRID.map((at, i) => [Math.floor(i / 11), i, ...toDegrees(at), 300, i]).reverse(),
  );

  it.each([
    ['in another projection', { toCrs: ZONE_53 }],
    ['in another zone', { crs: ZONE_53 }],
    ['with East and North swapped', { crs: null, columns: { x: 'y', y: 'x' } }],
    ['in feet', { lengthUnit: 'ft' }],
    [
      'on a mine grid',
      {
        mineGrid: [
          [...CORNER, 500_000, 7e6],
          [...GRID[1], 501_200, 7_001_600],
        ],
      },
    ],
    ['by other columns, which are rounded', { columns: { x: 'lon', y: 'lat' }, toCrs: ZONE_53 }],
    ['from a new file in degrees', { crs: null, toCrs: ZONE_53 }, inDegrees],
  ])('%s', async (_, choices, file?) => {
    const survey = await take(SURVEY, { choices: { crs: ZONE_54 } });
    await setSteps(survey, STEPS);
    const left = async () => [...(await prepared(survey)).values].sort();
    const before = await left();
    // The crop keeps 9 × 10, and the others take 1, 9, 9, 1 and 2.
    expect(before).toHaveLength(68);
    await take(file ?? { input: survey }, { replace: survey, choices });
    expect(await left()).toEqual(before);
  });

  it('of a second survey, and of a meter that a table places', async () => {
    const first = await take(SURVEY, { choices: { crs: ZONE_53 } });
    const second = await take(inDegrees);
    const meter = await take(SURVEY);

    const exclusion = { type: 'exclude-area', polygon: around(convert(ZONE_54, ZONE_53, GRID[25]), 0.05) };
    await setSteps(second, [exclusion]);
    await setSteps(meter, [{ type: 'positions' }, exclusion]);
    await ask('steps.setPositions', { ...inDegrees, id: meter, step: 0 });
    await correct(first, { crs: ZONE_54 });
    for (const id of [second, meter]) {
      const { x, values } = await prepared(id);
      expect([values.length, values.includes(25), Math.min(...x)]).toEqual([120, false, expect.closeTo(CORNER[0], 1)]);
    }
  });
});

describe('reductions', () => {
  const rows = GRID.map((at) => [...at, 300, 978_700, 20, -13]);
  const FILE = csv('g.csv', 'x,y,z,observed,free_air,bouguer', rows);
  const choosing = (value) => ({ crs: ZONE_54, columns: { value } });
  async function reduced() {
    await ask('import.stage', FILE);
    const { proposal } = await ask('import.preview', { choices: choosing('observed') });
    return ask('import.accept', { choices: choosing('observed'), steps: [...proposal.steps, { type: 'repeats' }] });
  }

  it('go as far as the new column has had them', async () => {
    const survey = await reduced();
    await correct(survey, choosing('free_air'));
    expect(types(survey)).toEqual(['bouguer', 'repeats']);
    await correct(survey, choosing('bouguer'));
    expect(types(survey)).toEqual(['repeats']);
    expect((await prepared(survey)).values[0]).toBe(-13);
  });

  it('are named before they go, and are proposed again for readings that need them', async () => {
    const survey = await reduced();
    await ask('import.stage', { input: survey });
    expect(await ask('import.preview', { replace: survey })).toMatchObject({ outdated: [], proposal: undefined });
    const { outdated } = await ask('import.preview', { replace: survey, choices: choosing('bouguer') });
    expect(outdated.map(({ type }) => type)).toEqual(['normal-gravity', 'free-air', 'bouguer']);
    await correct(survey, choosing('bouguer'), { keepsOutdated: true });
    expect(types(survey)).toHaveLength(4);
    await ask('edit.undo');
    await correct(survey, choosing('bouguer'));

    await ask('import.stage', { input: survey });
    const reading = { replace: survey, choices: choosing('observed') };
    await ask('import.accept', { ...reading, steps: (await ask('import.preview', reading)).proposal.steps });
    expect(types(survey)).toEqual(['normal-gravity', 'free-air', 'bouguer', 'repeats']);
  });

  it('of the main field go with it, and so do the steps of another component', async () => {
    const file = csv(
      'm.csv',
      'x,y,z,tmi,mag_anomaly,gz',
      GRID.map((at) => [...at, 300, 51_000, 12, 1]),
    );
    const survey = await take(file, {
      choices: { ...choosing('tmi'), date: '1990' },
      steps: [{ type: 'igrf' }, { type: 'pole' }],
    });
    await correct(survey, choosing('mag_anomaly'));
    expect(types(survey)).toEqual(['pole']);
    await correct(survey, choosing('gz'));
    expect(types(survey)).toEqual([]);
  });
});

it('imports a file once, however often it is accepted, and keeps it staged after a refusal', async () => {
  await ask('import.stage', SURVEY);
  await expect(ask('import.accept', { choices: { crs: 'nowhere' } })).rejects.toThrow('nowhere');
  await Promise.allSettled([ask('import.accept'), ask('import.accept')]);
  expect(project().inputs).toHaveLength(1);
});
