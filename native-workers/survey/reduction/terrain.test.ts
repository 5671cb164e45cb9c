import { describe, expect, it } from 'vitest';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { prismField } from '#engine/forward/fields/prism-field';
import { cellCount, centresOf, edgesOf } from '#engine/geometry/mesh';
import { pointsFrom } from '#engine/geometry/points';
import { pool } from '#test/engine';
import { capAttraction } from './spherical-cap';
import { terrain } from './terrain';

const [EAST, NORTH, DENSITY, RADIUS] = [500_000, 7_000_000, 2.67, 1000];

/** On a grid turned by 20°, as after reprojection. */
function correct(ground, [x, y, z], parameters = {}) {
  const [cos, sin] = [Math.cos(0.35), Math.sin(0.35)];
  const nodes = Array.from({ length: 141 ** 2 }, (_, i) => {
    const [u, v] = [20 * ((i % 141) - 70), 20 * (Math.floor(i / 141) - 70)];
    const [east, north] = [u * cos - v * sin, u * sin + v * cos];
    return [EAST + east, NORTH + north, ground(east, north)];
  });
  const data = { ...pointsFrom([[EAST + x, NORTH + y, z]]), values: new Float64Array(1) };
  const context = { pool, earlier: [], terrain: pointsFrom(nodes) };
  const result = terrain.apply(data, { density: DENSITY, radius: RADIUS, onGround: true, ...parameters }, context);
  return { value: result.data.values[0], warnings: result.warnings };
}

/** The field of rock up to the station's level, less that of rock up to the ground. */
function byPrisms(ground, [x, y, z]) {
  // Layers thin toward the station's level, where a part-filled one would misplace its mass the most.
  const half = Array.from({ length: 32 }, (_, k) => 0.07 * 1.2 ** k);
  // Columns narrow toward the station, where steps in place of a slope would count the most.
  const outward = Array.from({ length: 66 }, (_, i) => 0.2 * 1.1 ** i);
  const reach = outward.reduce((a, b) => a + b);
  const widths = [...outward.toReversed(), ...outward];
  const mesh = {
    origin: [x - reach, y - reach, z + half.reduce((a, b) => a + b)],
    dx: widths,
    dy: widths,
    dz: [...half.toReversed(), ...half],
  } as const;
  const [{ east, north }, { elevation }] = [centresOf(mesh), edgesOf(mesh)];
  const model = new Float64Array(cellCount(mesh));
  let cell = 0;
  for (const northing of north) {
    for (const easting of east) {
      const top = Math.hypot(easting - x, northing - y) > RADIUS ? z : ground(easting, northing);
      const filled = (height, k) => Math.min(1, Math.max(0, (height - elevation[k + 1]) / mesh.dz[k]));
      mesh.dz.forEach((_, k) => (model[cell++] = DENSITY * (filled(z, k) - filled(top, k))));
    }
  }
  return prismField(pool, GRAVITY_KERNELS.gz, mesh, model, pointsFrom([[x, y, z]]))[0];
}

describe('terrain correction', () => {
  const flat = () => 500;

  it('is zero on flat ground', () => {
    expect(correct(flat, [3, 7, 500])).toEqual({ value: expect.closeTo(0, 9), warnings: [] });
  });

  it.each([
    ['beside a hill', 100, 300],
    ['beside a valley', -100, 300],
    ['on a summit', 100, 0],
    ['on a valley floor', -100, 0],
  ])('is positive and matches a sum of small prisms %s', (_, height, offset) => {
    const ground = (x, y) => 500 + height * Math.exp(-((x / 200) ** 2) - (y / 350) ** 2);
    const station = [offset, 0, ground(offset, 0)];
    const { value } = correct(ground, station);
    expect(value).toBeGreaterThan(0.1);
    expect(Math.abs(value / byPrisms(ground, station) - 1)).toBeLessThan(0.03);
  });

  it('takes the air out of the slab under an aircraft', () => {
    const air = DENSITY * (capAttraction(600, 0, 600) - capAttraction(600, 0, 500));
    expect(correct(flat, [0, 0, 600], { onGround: false })).toEqual({ value: expect.closeTo(air, 6), warnings: [] });
  });

  it('makes little of a small error in elevation, and warns of a large one', () => {
    expect(correct(flat, [0, 0, 502]).value).toBeLessThan(0.01);
    expect(correct(flat, [0, 0, 530]).warnings[0]).toMatch(/up to 30 m/);
  });

  it('reports terrain that ends too soon or lies elsewhere', () => {
    expect(correct(flat, [1000, 0, 500]).warnings[0]).toMatch(/ends within 1000 m of 1 station/);
    expect(() => correct(flat, [50_000, 0, 500])).toThrow(/coordinate system/);
  });
});
