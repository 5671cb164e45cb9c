import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { readCg5 } from './scintrex-cg5';

const DAY = 86_400_000;
const COLUMNS = '/----STATION----GRAV.---SD.-TIDE-TIME----DEC.TIME+DATE';
const read = (...lines) => readCg5({ name: 'a.txt', text: ['/\tCG-5 SURVEY', ...lines].join('\n') });
const row = (clock, days = clock / DAY) =>
  `1.0 3000.0 0.01 0.0 ${new Date(clock).toISOString().slice(11, 19)} ${days.toFixed(5)}`;

it('dates readings from the header, over midnights and days of rest', () => {
  const random = seededRandom(5);
  for (let trial = 0; trial < 30; trial++) {
    let clock = Date.UTC(2019, 1, 27, 22);
    const clocks = Array.from(
      { length: 20 },
      (_, i) => (clock += 1000 * Math.round((i ? 400_000 : 50_000) * random.uniform() ** 4)),
    );
    const { meter } = read(
      '/ Date: 2019/ 2/27',
      '/ Time: 22:00:00',
      '/ GMT DIFF.: 7',
      COLUMNS,
      ...clocks.map((one) => row(one)),
    );
    expect([...meter.time]).toEqual(clocks.map((one) => one + 7 * 3_600_000));
  }
});

it('follows the clock where the count of days jumps, and starts again at a new header', () => {
  const clocks = [Date.UTC(2020, 0, 31, 23), Date.UTC(2020, 1, 1, 1), Date.UTC(2020, 2, 9, 16)];
  const { meter } = read(
    '/ Date: 2020/01/31',
    COLUMNS,
    row(clocks[0], 100),
    row(clocks[1], 131),
    '/ Date: 2020/ 3/ 9',
    row(clocks[2]),
  );
  expect([...meter.time]).toEqual(clocks);
});

it('refuses readings that nothing dates', () => {
  expect(() => read(COLUMNS, row(0))).toThrow(/line 3.*no DATE column/);
});

it.each([
  ['12.5000 S', '70.25  W', [-12.5, -70.25]],
  ['9.7N', '-1.6', [9.7, -1.6]],
  ['0.0000 N', '0.0000 E', [undefined, undefined]],
])("takes the header's place %s, %s", (latitude, longitude, place) => {
  const { meter } = read('/ Date: 2020/01/31', `/ LONG: ${longitude}`, `/ LAT: ${latitude}`, COLUMNS, row(0));
  expect([meter.latitude?.[0], meter.longitude?.[0]]).toEqual(place);
});
