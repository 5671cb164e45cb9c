import { inflateSync } from 'node:zlib';
import Papa from 'papaparse';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { storedRun } from '#main/app/services/results';
import { ProjectFile } from '#main/app/store/project-file';
import { modelledUnits, unitProperties } from '#main/workflows/run/unit-results';
import { makeProject, twoBoxes } from '#test/made-project';
import { scratchFolder } from '#test/program';
import { exportRun } from './export-job';

const here = scratchFolder();
afterAll(here.remove);

const NONE = { densitySd: 0.02, susceptibility: null, susceptibilitySd: null };
/** The host lies between the others, whose numbers would average to its own and to each other's. */
const TABLE = Object.entries({ Tuff: 2.42, Unseen: 5, Host: 2.67, Absent: 2, '=Ore, massive': 3.42 }).map(
  ([name, density]) => ({ name, density, ...NONE }),
);

function runWithUnits(rotation) {
  const { mesh, values, readings } = twoBoxes(rotation);
  const numbers = values.map((value) => 3 + 2 * Math.sign(value));
  const model = { table: TABLE, numbers, probabilities: values.map((value) => (value < 0 ? 0.5 : 0.8 + 0 * value)) };
  const units = modelledUnits(model, mesh, { density: { means: TABLE.map(({ density }) => density - 2.67) } });
  const properties = [{ name: 'density', unit: 'g/cm³', values }, ...unitProperties(model)];
  return { mesh, values, readings, properties, units };
}

beforeAll(() => makeProject(here.path('p.plumbline'), [runWithUnits(0), runWithUnits(30), twoBoxes()]));

async function exported(options, id = 1) {
  const run = ProjectFile.read(here.path('p.plumbline'), (project) => storedRun(project, id));
  const { files } = await exportRun({ run, options: { what: 'units', ...options }, stem: 'out' });
  return Buffer.from(files[options.format]);
}

it('measures each unit exactly, and its firm part', () => {
  const [tuff, unseen, host, , ore] = runWithUnits(0).units;
  expect(ore).toMatchObject({ number: 5, volume: 360_000, firmVolume: 360_000, tonnage: 1_231_200, isHost: false });
  expect(tuff).toMatchObject({ volume: 72_000, firmVolume: 0, tonnage: 174_240, firmTonnage: 0 });
  expect([unseen.volume, host.isHost]).toEqual([0, true]);
  // The core, less its air.
  expect(host.volume + ore.volume + tuff.volume).toBe(280 * 270 * 140 - 20 * 270 * 10);
});

it.each(['units', 'model'])('a block model of the %s has each cell’s number, name and probability', async (what) => {
  const text = String(await exported({ format: 'csv', what }));
  const { data } = Papa.parse(text.trim(), { header: true, dynamicTyping: true });
  expect(data.find(({ x, y, z }) => x === 452_190 && y === 7_551_135 && z === 325)).toMatchObject({
    ...{ unit: 5, unit_name: "'=Ore, massive", unit_probability: 0.8, density_contrast_g_cm3: 0.75 },
  });
});

it('OMF maps each cell to its name, and air to none', async () => {
  const file = await exported({ format: 'omf', omfReader: 'omf-rust' });
  const objects = JSON.parse(String(file.subarray(Number(file.readBigUInt64LE(52)))));
  const mapped = Object.values(objects).find(({ __class__: type }) => type === 'MappedData');
  const { start, length } = objects[mapped.array].array;
  const indices = new BigInt64Array(new Uint8Array(inflateSync(file.subarray(start, start + length))).buffer);
  const names = objects[objects[mapped.legends[0]].values].array;
  expect(indices.filter((index) => names[index] === '=Ore, massive')).toHaveLength(24);
  expect(indices.filter((index) => index === -1n)).toHaveLength(22);
});

it('wraps each unit that is not the host in a closed surface, at its place', async () => {
  const [, ...objects] = String(await exported({ format: 'obj' })).split(/^o /m);
  expect(objects.map((text) => text.split('\n')[0])).toEqual(['Tuff', '=Ore,_massive']);
  const rows = (letter) => [...objects[1].matchAll(new RegExp(`^${letter} (.*) (.*) (.*)$`, 'gm'))];
  const eastings = rows('v').map(([, x]) => Number(x));
  expect([Math.min(...eastings), Math.max(...eastings)]).toEqual([452_180, 452_300]);
  const sides = rows('f').flatMap(([, a, b, c]) => [
    [a, b],
    [b, c],
    [c, a],
  ]);
  expect(sides.map(String).sort()).toEqual(sides.map((side) => String(side.toReversed())).sort());
  expect(String(await exported({ format: 'dxf' }))).toMatch(/LAYER\n2\n1_Tuff\n[^]*LAYER\n2\n5__Ore_massive\n/);
});

it('never averages the numbers of a rotated model', async () => {
  const valuesIn = (lines) => new Set(lines.join(' ').trim().split(/\s+/).map(Number));
  expect(valuesIn([await exported({ format: 'mod' }, 2)])).toEqual(new Set([-99999, 1, 3, 5]));
  const slice = String(await exported({ format: 'asc', what: 'model', property: 'units' }, 2));
  expect(valuesIn(slice.split('\n').slice(6))).toEqual(new Set([-99999, 3, 5]));
});

it('refuses a cut-off, and a run with no units', async () => {
  await expect(exported({ format: 'dxf', cutOff: 2 })).rejects.toThrow('a cut-off does not apply to rock units');
  await expect(exported({ format: 'dxf' }, 3)).rejects.toThrow('Run 3 has no rock units');
});
