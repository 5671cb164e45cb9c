import { expect, it } from 'vitest';
import { parseFile } from '#main/workflows/read/parse-file';

const ROWS = [0, 1, 2, 3].map((i) => [400_000 + 300 * (i % 2), 7_100_000 + 300 * (i >> 1), -80 - i, i + 1]);
const read = (rows, choices?) =>
  parseFile(
    { name: 'a.txt', bytes: Buffer.from(`${rows.length}\n${rows.map((row) => row.join(' ')).join('\n')}\n`) },
    { choices },
  );
const scaled = (factor, sign = 1) => ROWS.map(([x, y, z, d]) => [x, y, sign * z, factor * d]);

/** Reads the file by one answer to each of its questions in turn. */
async function answered(rows, ...labels) {
  let choices = {};
  for (const label of labels) {
    const { question } = await read(rows, choices).catch((error) => error);
    const more = question.answers.find((answer) => answer.label.includes(label)).choices;
    choices = { ...choices, ...more, columns: { ...choices.columns, ...more.columns } };
  }
  return read(rows, choices);
}

it('asks whether small readings are in m/s², and then has them in mGal with z up', async () => {
  await expect(read(scaled(2e-5))).rejects.toThrow('(--z-column minus_z --gravity-unit m/s2)');
  const { arrays } = await answered(scaled(2e-5), 'm/s²');
  expect([arrays.z[1], arrays.values[1]]).toEqual([81, expect.closeTo(4, 9)]);
});

it('asks whether readings below sea level are in nT, or are gravity after all', async () => {
  expect(await answered(scaled(50), 'nT')).toMatchObject({ component: 'tmi', arrays: { z: { 0: 80 } } });
  expect(await answered(scaled(50), 'mGal')).toMatchObject({ component: 'gz', arrays: { z: { 0: -80 } } });
});

it('still asks about z when only the unit is given', async () => {
  await expect(read(scaled(50), { component: 'tmi' })).rejects.toThrow('which way its z points');
  expect((await answered(scaled(2e-5, -1), 'm/s²', 'up')).arrays.z[0]).toBe(80);
});

it('asks whether a first column like a northing is one', async () => {
  const swapped = scaled(50).map(([x, y, ...rest]) => [y, x, ...rest]);
  expect((await answered(swapped, 'nT', 'x is north')).arrays.x[0]).toBe(400_000);
});

it('takes no second component for a standard deviation', async () => {
  const vectors = scaled(50).map((row) => [...row, 7, 9]);
  await expect(answered(vectors, 'nT')).rejects.toThrow('--channel');
});

it('asks nothing of an ordinary UBC-GIF file', async () => {
  for (const rows of [scaled(0.004, -1), scaled(1).map((row) => [...row, 0.05])])
    expect((await read(rows)).inspection.format).toBe('ubc-gravity');
});
