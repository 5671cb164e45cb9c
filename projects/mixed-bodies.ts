import type { Design } from '#engine/simulation/design';

const [EAST, NORTH] = [468_000, 7_592_000];

/** Ironstone that is dense and magnetic, a sulphide lens that is mostly dense, and a dike that is mostly magnetic. */
export const mixedBodies: Design = {
  bodies: [
    {
      name: 'Ironstone',
      shape: {
        type: 'ellipsoid',
        centre: [EAST - 330, NORTH + 280],
        depth: 70,
        length: 480,
        width: 200,
        height: 320,
        strike: 30,
        dip: 55,
      },
      density: 0.8,
      susceptibility: 0.08,
    },
    {
      name: 'Sulphide lens',
      shape: {
        type: 'ellipsoid',
        centre: [EAST - 130, NORTH - 400],
        depth: 60,
        length: 360,
        width: 170,
        height: 220,
        strike: 100,
        dip: 40,
      },
      density: 1,
      susceptibility: 0.01,
    },
    {
      name: 'Dike',
      shape: {
        type: 'block',
        centre: [EAST + 430, NORTH + 40],
        depth: 60,
        length: 700,
        width: 100,
        height: 260,
        strike: 170,
        dip: 80,
      },
      density: 0.2,
      susceptibility: 0.06,
    },
  ],
  survey: {
    layout: 'grid',
    centre: [EAST, NORTH],
    size: [1600, 1600],
    azimuth: 0,
    spacing: 50,
    lineSpacing: 200,
    airborne: false,
    height: 1,
  },
  readings: [
    { component: 'gz', floor: 0.015, percent: 1 },
    { component: 'tmi', floor: 4, percent: 1 },
  ],
  field: [51_000, -52, 6],
  ground: 300,
  seed: 1,
};
