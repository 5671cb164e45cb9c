import { expect, it } from 'vitest';
import { igrfAt, mainFieldIn, yearFrom } from './igrf';

// From NOAA's grid calculator for 2010.0, 5 km above the ellipsoid. The parts are east, north and down.
it.each([
  [80, -179, 2, 57_440.4],
  [80, 0, 2, 54_236.5],
  [80, 100, 2, 58_271.4],
  [-78, 140, 0, -1685.3],
  [-79, -120, 0, 15_563.3],
  [-79, 65, 0, -17_227.3],
])('gives the published field at latitude %d and longitude %d', (latitude, longitude, part, published) => {
  expect(Math.abs(mainFieldIn(2010)({ latitude, longitude, height: 5000 })[part] - published)).toBeLessThan(0.11);
});

it('is free of sources: its flux out of a small box is zero', () => {
  const at = (latitude, longitude, height) => mainFieldIn(1990.5)({ latitude, longitude, height });
  // On the equator a degree is 111,319 m to the east and 110,574 m to the north.
  const east = (at(0, 20.01, 0)[0] - at(0, 19.99, 0)[0]) / (0.02 * 111_319.5);
  const north = (at(0.01, 20, 0)[1] - at(-0.01, 20, 0)[1]) / (0.02 * 110_574.3);
  const down = (at(0, 20, -1000)[2] - at(0, 20, 1000)[2]) / 2000;
  const spreading = -at(0, 20, 0)[2] * (1 / 6_378_137 + 1 / 6_335_439);
  expect(Math.abs(east + north + down + spreading)).toBeLessThan(1e-4 * Math.abs(down));
});

it('is finite at the poles, and refuses a year that it does not cover', () => {
  expect(igrfAt({ latitude: 90, longitude: 0, height: 0 }, 2030).inclination).toBeGreaterThan(85);
  expect(() => mainFieldIn(2031)).toThrow('The IGRF covers 1900 to 2030');
});

it('reads a year, a month or a day, and nothing that is in doubt', () => {
  expect(['1990', '1990.25', '1990-07-02'].map(yearFrom)).toEqual([1990.5, 1990.25, 1990.5]);
  expect(yearFrom('1990-01')).toBeCloseTo(1990.04, 2);
  for (const text of ['03/04/1990', '1990-13', '1990-02-30', '90']) expect(() => yearFrom(text)).toThrow('not a date');
});
