import fc from 'fast-check';
import { expect, it } from 'vitest';
import { domainBelow, rockIndex } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { pointsFrom } from '#engine/geometry/points';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { forEachCellIn } from '#engine/problem/constraints/region-cells';
import { ProfileField } from '#engine/profile/field';
import { fieldOfSolid, kernelOfBody } from '#engine/simulation/body-field';
import { contains, axesOf, solidOf } from '#engine/simulation/prism-stack';
import { shape as regionShape } from '#main/contract/regions';
import { greatestDifference, pool } from '#test/engine';
import { regionsOf, sectionOf } from './solids';

const FIELD = { intensity: 50_000, inclination: 55, declination: -12 };
// prettier-ignore
const VERTICES = [[-150, -80], [100, -100], [260, -300], [-20, -340]];

const models = fc
  .tuple(
    fc.integer({ min: 0, max: 359 }),
    fc.integer({ min: 40, max: 140 }),
    fc.constantFrom([300, 300], [50, 400], [350, 0]),
  )
  .map(([bearing, strikeAngle, strike]) => ({
    line: [
      [3, 7],
      [3 + Math.sin((bearing * Math.PI) / 180), 7 + Math.cos((bearing * Math.PI) / 180)],
    ],
    bodies: [{ name: 'Body', vertices: VERTICES, density: 1, susceptibility: 0.1, strike, strikeAngle }],
  }));
const designed = (model) => ({
  ...model.bodies[0],
  shape: { type: 'section', ...sectionOf(model.bodies[0], model, 1e4) },
});

it('a body has the same field in a profile and in a design', () => {
  const stations = pointsFrom(
    Array.from({ length: 49 }, (_, i) => [200 * ((i % 7) - 3), 200 * (Math.floor(i / 7) - 3), 0]),
  );
  const agrees = (model, component) => {
    const [[exact]] = new ProfileField([{ component, stations, field: FIELD }]).of(model);
    const body = designed(model);
    const summed = fieldOfSolid(
      pool,
      solidOf(body, () => 0),
      kernelOfBody(body, component, FIELD),
      stations,
    );
    expect(greatestDifference(summed, exact)).toBeLessThan(0.005 * peakOf(exact));
  };
  fc.assert(fc.property(models, fc.constantFrom('gz', 'tmi'), agrees), { numRuns: 20 });
});

it('and as a region it takes the cells that lie in that solid', () => {
  const widths = Array(40).fill(40);
  const mesh = { origin: [-800, -800, 0], dx: widths, dy: widths, dz: widths.slice(0, 10) };
  const [domain, { east, north, elevation }] = [domainBelow(mesh), centresOf(mesh)];
  const agrees = (model) => {
    const [{ region }] = regionsOf('Profile', model, 'fixed');
    const taken = new Set();
    forEachCellIn({ ...region, shape: regionShape.parse(region.shape) }, { domain }, (cell) => taken.add(cell));
    const solid = solidOf(designed(model), () => 0);
    const { toLocal } = axesOf(solid);
    let differing = 0;
    for (const [i, x] of east.entries())
      for (const [j, y] of north.entries())
        for (const [k, z] of elevation.entries())
          differing += Number(contains(solid, ...toLocal(x, y), z) !== taken.has(rockIndex(domain, i, j, k)));
    expect(differing).toBeLessThan(0.05 * taken.size);
  };
  fc.assert(fc.property(models, agrees), { numRuns: 6 });
});

it('unequal lengths need a strike to be counted toward', () => {
  const corners = VERTICES.map(([x, z]) => [x, 0, z]);
  expect(regionShape.safeParse({ type: 'section', corners, width: 10, ahead: 1 }).error.message).toContain(
    'needs a strike',
  );
});
