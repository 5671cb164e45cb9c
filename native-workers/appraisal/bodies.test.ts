import { describe, expect, it } from 'vitest';
import { connectedCells } from '#engine/geometry/connected-cells';
import { pointsFrom, rangeOf } from '#engine/geometry/points';
import { ellipsoid } from '#engine/geometry/solids';
import { readUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { readUbcModel } from '#main/formats/meshes/ubc-model';
import { modelOf, twoBoxes } from '#test/made-project';
import { sampleFile, SAMPLES } from '#test/samples';
import { bodyMeasurer } from './bodies';
import { footprintOf } from './footprint';
import { massBalance } from './mass-balance';
import { tonnageCurve } from './tonnage';

const bodiesIn = (model, cutOff) => connectedCells(model, cutOff).map((cells) => bodyMeasurer(model, 2.67)(cells));
const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));

describe('a known box', () => {
  it('gives its exact volume, masses, place and depths', () => {
    expect(bodiesIn(twoBoxes(), 0.375)).toEqual([
      {
        ...{ volume: 360_000, excessMass: 270_000, tonnage: 1_231_200, meanContrast: 0.75, peakContrast: 0.75 },
        ...{ top: 360, base: 310, depthToTop: 40, depthToBase: 90, touchesEdge: false, inPadding: 0 },
        ...{ centre: near([452_240, 7_551_150, 335]), anchor: expect.anything() },
        ...{ size: near([120, 60, 50]), dip: expect.closeTo(0), strike: null },
      },
    ]);
  });

  it('is light below a negative cut-off, and turns clockwise with its mesh', () => {
    const model = twoBoxes(90);
    expect(bodiesIn(model, -0.25)).toMatchObject([
      { volume: 72_000, excessMass: -18_000, centre: near([452_285, 7_550_880, 370]) },
    ]);
    const outline = footprintOf(model.mesh, connectedCells(model, -0.25)[0]);
    expect([0, 1].flatMap((axis) => rangeOf(outline.map((corner) => corner[axis])))).toEqual(
      near([452_240, 452_330, 7_550_860, 7_550_900]),
    );
  });

  it('has one tonnage at every cut-off up to its contrast', () => {
    expect(new Set(tonnageCurve(twoBoxes(), 1, 2.67).map(({ tonnage }) => tonnage))).toEqual(new Set([1_231_200]));
    expect(tonnageCurve(twoBoxes(), -1, 2.67).at(-1)).toEqual({
      cutOff: -0.25,
      volume: 72_000,
      excessMass: -18_000,
      tonnage: 174_240,
    });
  });
});

it('parts cells that share only an edge, ranks them by mass, and measures depth from the local ground', () => {
  const mesh = { origin: [0, 0, 0], dx: [10, 10, 10], dy: [10, 10, 10], dz: [10, 10, 10] };
  const cells = { '15,15,-5': NaN, '15,15,-15': 1, '25,15,-25': 2 };
  const values = modelOf(mesh, (...place) => cells[place.join()] ?? 0);
  expect(bodiesIn({ mesh, values }, 0.5)).toMatchObject([
    { excessMass: 2000, depthToTop: 20, touchesEdge: true, dip: null },
    { excessMass: 1000, depthToTop: 0, depthToBase: 10, touchesEdge: false },
  ]);
});

it.each([
  [110, 50, 0, 20],
  [300, 25, 0, 210],
  [40, 70, -15, 295],
])('a lens that dips toward %i° at %i°, on a mesh turned %i°, strikes %i°', (dipDirection, dip, rotation, strike) => {
  const { mesh, density } = ellipsoid({ centre: [0, 0, 0], radii: [190, 290, 60], dip, dipDirection, density: 1 });
  const [body] = bodiesIn({ mesh: { ...mesh, rotation }, values: Float32Array.from(density) }, 0.5);
  expect([body.strike, body.dip]).toEqual(near([strike, dip], -0.3));
});

it('recovers a point mass from its gravity, once the flux beyond the survey is allowed for', () => {
  const model = { mesh: { origin: [190, -10, -290], dx: [20], dy: [20], dz: [20] }, values: Float32Array.of(2) };
  const stations = pointsFrom(
    Array.from({ length: 61 ** 2 }, (_, i) => [40 * (i % 61) - 1200, 40 * Math.floor(i / 61) - 1200, 0]),
  );
  const observed = stations.x.map(
    (x, i) => (6.6743e-11 * 16e6 * 300 * 1e5) / Math.hypot(x - 200, stations.y[i], 300) ** 3,
  );
  const { dense, light, gauss, coverage } = massBalance(model, stations, observed);
  expect([dense, light]).toEqual([16_000, 0]);
  expect(coverage).toBeLessThan(0.8);
  expect(gauss / coverage / dense).toBeCloseTo(1, 2);
  expect(massBalance(model, pointsFrom([0, 1, 2].map((x) => [x, 0, 0])), observed).gauss).toBeNull();
});

it.skipIf(!SAMPLES)('finds the reservoir in the published model of Laguna del Maule', () => {
  const text = (name) => ({ name, text: sampleFile(`laguna-del-maule/${name}`).bytes.toString().replaceAll('\r', '') });
  const model = {
    mesh: readUbcMesh(text('LdM_mesh.mesh')),
    values: Float32Array.from(readUbcModel(text('Lpout.mod'))),
  };
  const [{ volume, top, base, centre }] = bodiesIn(model, -0.3);
  expect([volume / 1e9, top, base]).toEqual(near([62.1, 1755, -4200], 1));
  centre.forEach((part, axis) => expect(Math.abs(part - [363_335, 6_006_968, -1276][axis])).toBeLessThan(1));
});
