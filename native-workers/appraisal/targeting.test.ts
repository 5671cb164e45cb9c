import { expect, it } from 'vitest';
import { alongHole, holeTracer } from '#engine/geometry/desurvey';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { modelOf } from '#test/made-project';
import { suggestHole } from './targeting';

const mesh = cubicMesh(24, 24, 16, 25);
const flat = () => 0;
const RIG = { dips: [50, 90], length: 600 };

function cellsWhere(isInside, within = mesh) {
  const values = modelOf(within, (x, y, z) => Number(isInside(x, y, z)));
  return [...values.keys()].filter((cell) => values[cell]);
}

/** A thin, upright sheet that strikes north. */
const sheetAt = (east) => (x, y, z) => Math.abs(x - east) < 13 && Math.abs(y - 300) < 100 && z < -75 && z > -350;
const sheets = [237.5, 262.5, 287.5, 312.5].map((east) => cellsWhere(sheetAt(east)));

it('ends 50 m east and 86.603 m down, at an azimuth of 90° and a dip of −60°', () => {
  const [east, north, up] = alongHole({ collar: [0, 0, 0], azimuth: 90, dip: -60 })(100);
  expect([east, north, up].map((part) => Number(part.toFixed(3)))).toEqual([50, 0, -86.603]);
});

it('drills across a sheet whose position is uncertain, where a vertical hole would hit one model', () => {
  const hole = suggestHole(mesh, flat, sheets, RIG);
  expect(hole.hits).toBe(4);
  expect(hole.dip).toBeGreaterThan(-90);
  const crossed = holeTracer(mesh)(hole).map(({ cell }) => cell);
  for (const cells of sheets) expect(cells.some((cell) => crossed.includes(cell))).toBe(true);
  expect(suggestHole(mesh, flat, sheets, { dips: [90, 90], length: 600 })).toMatchObject({ hits: 1, dip: -90 });
});

it('keeps within the limits, and finds nothing beyond them', () => {
  const hole = suggestHole(mesh, flat, sheets, { dips: [55, 65], length: 180 });
  expect([hole.length <= 180, -hole.dip >= 55, -hole.dip <= 65]).toEqual([true, true, true]);
  expect(suggestHole(mesh, flat, sheets, { ...RIG, length: 60 })).toBeUndefined();
});

it('puts its collar on the ground, in map coordinates, over a turned mesh', () => {
  const turned = { ...mesh, origin: [500_000, 7_000_000, 400], rotation: 90 };
  const cells = cellsWhere((x, y, z) => Math.hypot(x - 500_450, y - 7_000_150, z - 200) < 50, turned);
  const ground = (east) => 380 - (east - 500_000) / 10;
  const { collar, length } = suggestHole(turned, ground, [cells], { dips: [90, 90], length: 600 });
  expect(Math.hypot(collar[0] - 500_150, collar[1] - 6_999_550)).toBeLessThan(30);
  expect(collar[2]).toBeCloseTo(ground(collar[0]), 1);
  expect(collar[2] - length).toBeLessThan(175);
});
