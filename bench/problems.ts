import { box } from '#engine/geometry/solids';
import { cubicMesh, paddedMesh } from '#engine/simulation/synthetic/meshes';
import type { Recipe } from '#engine/simulation/synthetic/recipe';
import { cube } from '#projects/cube';

/** A slab that steps east as it deepens. */
function dippingSheet(
  [west, east]: number[],
  north: [number, number],
  top: number,
  step: { east: number; down: number; count: number },
  density: number,
) {
  return Array.from({ length: step.count }, (_, i) =>
    box([west + i * step.east, east + i * step.east], north, [top - (i + 1) * step.down, top - i * step.down], density),
  );
}

const depositAt = (x: number, y: number) => [
  ...dippingSheet([x + 300, x + 450], [y + 1000, y + 1600], -220, { east: 25, down: 40, count: 6 }, 1),
  box([x + 1100, x + 1500], [y + 300, y + 600], [-440, -240], 1),
  box([x + 1300, x + 1500], [y + 1300, y + 1500], [-360, -220], 0.8),
];

const inHills = (columns: number, layers: number, count: number, corners: number[][]): Recipe => ({
  mesh: paddedMesh([0, 0, 0], columns, layers),
  ground: (x, y) => 60 * Math.sin(x / 370) * Math.cos(y / 290) + 35 * Math.sin((x + y) / 170) - 110,
  scatter: { count, height: 1 },
  bodies: corners.flatMap(([x, y]) => depositAt(x, y)),
  noise: { ofReading: 0.02, ofPeak: 0.01 },
});

export const PROBLEMS: Readonly<Record<string, Recipe>> = {
  cube: cube(),
  /** After the large example of Vatankhah, Renaut and Ardestani (2017). */
  'four-bodies': {
    mesh: cubicMesh(70, 70, 20, 100),
    bodies: [
      ...dippingSheet([1000, 1500], [3500, 6000], -100, { east: 100, down: 100, count: 4 }, 0.8),
      box([1200, 3200], [1000, 2000], [-800, -300], 0.8),
      box([4800, 5300], [4200, 5700], [-400, -100], 1),
      box([4600, 5600], [1500, 2500], [-600, -100], 1),
    ],
    noise: { ofReading: 0.02, ofNorm: 0.002 },
  },
  draped: inHills(80, 28, 5000, [[0, 0]]),
  district: inHills(240, 36, 50_000, [
    [0, 0],
    [4000, 0],
    [2000, 2000],
    [0, 4000],
    [4000, 4000],
  ]),
  province: inHills(
    488,
    36,
    200_000,
    Array.from({ length: 18 }, (_, i) => [
      4000 * (i % 3) + (i > 8 ? 2000 : 0),
      4000 * (Math.floor(i / 3) % 3) + (i > 8 ? 2000 : 0),
    ]),
  ),
};
