import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseFile } from '#main/workflows/read/parse-file';

const read = (text, reading?) => parseFile({ name: 'line.csv', bytes: Buffer.from(text) }, reading);

it('a line file reads the same however its columns are named, ordered and separated', async () => {
  const titles = fc.constantFrom(['distance', 1], ['Dist (m)', 1], ['CHAINAGE_KM', 1000], ['Distance along line', 1]);
  const readings = fc.array(fc.integer({ min: -900, max: 900 }), { minLength: 5, maxLength: 30 });
  const forms = [titles, readings, fc.constantFrom(',', ';', '\t'), fc.boolean(), fc.boolean()];
  const reads = async ([title, metres], values, separator, hasHeights, isReversed) => {
    const rows = values.map((value, i) => [(125 * i) / metres, ...(hasHeights ? [300 + i] : []), value / 100]);
    const lines = [[title, ...(hasHeights ? ['elevation'] : []), 'gz'], ...rows];
    const text = lines.map((cells) => (isReversed ? cells.toReversed() : cells).join(separator)).join('\n');
    const { kind, isAlongLine, arrays } = await read(text, { workingCrs: 'EPSG:32750' });
    expect([kind, isAlongLine]).toEqual(['survey', true]);
    expect([arrays.x, arrays.y, arrays.z, arrays.values].map((column) => Array.from(column))).toEqual([
      values.map((_, i) => 125 * i),
      values.map(() => 0),
      values.map((_, i) => (hasHeights ? 300 + i : NaN)),
      values.map((value) => value / 100),
    ]);
  };
  await fc.assert(fc.asyncProperty(...forms, reads));
});

it('two bare columns are distances and readings, or the ground if that is asked for', async () => {
  const text = '0 51.5\n100 52.5\n200 51.7';
  expect(await read(text)).toMatchObject({ kind: 'survey', arrays: { values: Float64Array.of(51.5, 52.5, 51.7) } });
  expect((await read(text, { kind: 'terrain' })).arrays.z).toEqual(Float64Array.of(51.5, 52.5, 51.7));
});

it('a first row with a bad reading is not taken for a title', async () => {
  const lineWith = (cell) => read(`distance,gz\n0,${cell}\n50,1.5\n100,2\n150,2.5`);
  expect((await lineWith('n/a')).inspection.warnings).toEqual([expect.stringContaining('skipped 1 row')]);
  await expect(lineWith('about 1')).rejects.toThrow('line 2: "about 1" in gz is not a number');
});

it('a map position wins over a distance, and a lone easting is no distance until the user says so', async () => {
  expect((await read('distance,x,y,gz\n0,500,700,1\n50,530,740,2')).arrays.y).toEqual(Float64Array.of(700, 740));
  const text = 'x,z,gz\n0,10,1\n50,11,2';
  await expect(read(text)).rejects.toThrow('no column of northings');
  expect((await read(text, { choices: { columns: { x: 'x', y: null } } })).isAlongLine).toBe(true);
  await expect(read('distance,gz\n0,1\n50,2', { choices: { crs: 'EPSG:32750' } })).rejects.toThrow('only distances');
});
