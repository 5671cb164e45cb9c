import { expect, it } from 'vitest';
import { pool } from '#test/engine';
import { simulate } from './simulate';

it('counts only the stations that a body raises above the noise, and those of them that stay above a plane', () => {
  const shape = { type: 'block', centre: [0, 0], depth: 100, length: 329, width: 329, height: 329, strike: 0, dip: 90 };
  const { readings, findings } = simulate(pool, {
    bodies: [{ name: 'Block', shape, density: 0.5, susceptibility: 0 }],
    survey: { layout: 'grid', centre: [0, 0], size: [1600, 1600], azimuth: 0, spacing: 50, height: 1 },
    readings: [{ component: 'gz', floor: 0.03, percent: 0 }],
    ground: 0,
    seed: 1,
  });
  const [{ exact }] = readings;
  // Under a grid that is centred on the body, the best plane is level.
  const mean = exact.reduce((sum, value) => sum + value) / exact.length;
  const [raised, above] = [0, mean].map((level) => exact.filter((value) => value - level >= 0.09).length);
  expect(findings[0].stations).toBe(above);
  expect(findings[0].text).toContain(
    `is significant at ${raised} stations, or ${above} after a regional plane is removed`,
  );
});
