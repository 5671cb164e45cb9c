import { expect, it } from 'vitest';
import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { trueModel } from '#engine/simulation/synthetic/recipe';
import { scoreModel } from './scores';

it('scores a light block that is drawn too deep and too strong', () => {
  const mesh = cubicMesh(8, 8, 8, 50);
  const [truth, found] = [
    box([100, 300], [100, 300], [-250, -50], -0.5),
    box([100, 300], [100, 300], [-300, -100], -0.6),
  ].map((body) => trueModel({ mesh, bodies: [body] }));
  expect(scoreModel(mesh, found, truth)).toEqual({
    modelError: expect.closeTo(Math.sqrt(0.5 ** 2 + 3 * 0.1 ** 2 + 0.6 ** 2)),
    overlap: expect.closeTo(3 / 5),
    topError: expect.closeTo(50),
    centreError: expect.closeTo(50),
    massError: expect.closeTo(0.2),
  });
});
