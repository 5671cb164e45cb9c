import { ellipsoid } from '#engine/geometry/solids';
import type { Drilling } from '#engine/simulation/synthetic/drilling';
import { paddedMesh } from '#engine/simulation/synthetic/meshes';
import type { Recipe } from '#engine/simulation/synthetic/recipe';

const [EAST, NORTH] = [452_000, 7_551_000];

/** A dipping sulphide lens and a smaller pod, under a ridge cut by a valley. */
export const oreBody = (): Recipe => ({
  mesh: paddedMesh([EAST, NORTH, 520], 64, 32),
  ground(east, north) {
    const [x, y] = [east - EAST, north - NORTH];
    const ridge = 85 * Math.exp(-(((x - 0.35 * y - 350) / 380) ** 2));
    const valley = 40 * Math.exp(-(((y - 450 - 120 * Math.sin(x / 310)) / 190) ** 2));
    return 405 + ridge - valley + 12 * Math.sin(x / 130) * Math.cos(y / 170);
  },
  scatter: { count: 1500, height: 0.3 },
  bodies: [
    ellipsoid({
      centre: [EAST + 620, NORTH + 980, 240],
      radii: [190, 290, 75],
      dip: 50,
      dipDirection: 110,
      density: 1.1,
    }),
    ellipsoid({
      centre: [EAST + 1180, NORTH + 430, 215],
      radii: [115, 105, 90],
      dip: 70,
      dipDirection: 40,
      density: 0.9,
    }),
  ],
  noise: { ofReading: 0.01, ofPeak: 0.01 },
});

/** Two across the lens, drilled against its dip, and one down through the pod. */
export const ORE_BODY_HOLES: readonly Drilling[] = [
  [EAST + 700, NORTH + 950, 290, -60, 330],
  [EAST + 830, NORTH + 905, 290, -65, 420],
  [EAST + 1180, NORTH + 430, 0, -90, 320],
];
