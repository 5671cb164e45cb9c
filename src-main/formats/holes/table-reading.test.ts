import { expect, it } from 'vitest';
import { openTables } from './recognize';
import { drillTablesOf } from './table-reading';

async function rockColumnOf(intervals, choices = {}) {
  const texts = { 'log.csv': intervals, 'rocks.csv': 'rock,density\ngabbro,3\nslate,2.7\n' };
  const tables = await Promise.all(
    Object.entries(texts).map(([name, text]) => openTables({ name, bytes: Buffer.from(text) })),
  );
  const [{ columns, titles }] = drillTablesOf(tables.flat(), choices, []);
  return titles[columns.rock! - 1];
}

it('takes a lithology before a formation or a description', async () => {
  expect(await rockColumnOf('hole,from,to,Formation,Lith_Desc,LITH1_CODE\nA,0,9,Red Hill,dark,GB\n')).toBe(
    'LITH1_CODE',
  );
});

it('takes as the rock type the column whose values have densities, unless told', async () => {
  const log = 'hole,from,to,lithology,unit\nA,0,9,dark and coarse,Gabbro\nA,9,20,grey,slate\n';
  expect(await rockColumnOf(log)).toBe('unit');
  expect(await rockColumnOf(log, { columns: { rock: 'lithology' } })).toBe('lithology');
});
