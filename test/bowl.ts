// A round basin under level ground, as a user's files.
import { seededRandom } from '#engine/base/random';

export const BOWL = { east: 503_000, north: 7_003_000, ground: 100, contrast: -0.4, radius: 2200, deepest: 500 };

export const bowlDepth = (x, y) =>
  BOWL.deepest * Math.max(0, 1 - ((x - BOWL.east) ** 2 + (y - BOWL.north) ** 2) / BOWL.radius ** 2) ** 2;

/** In mGal: gz = Gρ ∬ (1 − r/√(r² + d²)) dr dθ, about the station. */
function gravityAt(x, y) {
  const [rays, step] = [48, 20];
  let sum = 0;
  for (let ray = 0; ray < rays; ray++) {
    const [east, north] = [Math.sin, Math.cos].map((part) => part((2 * Math.PI * ray) / rays));
    for (let r = step / 2; r < 7000; r += step) sum += 1 - r / Math.hypot(r, bowlDepth(x + r * east, y + r * north));
  }
  return 6.6743e-3 * BOWL.contrast * sum * step * ((2 * Math.PI) / rays);
}

export const BOWL_WELLS = [
  [0, 0],
  [900, 300],
  [-600, -800],
  [-500, 1100],
].map(([east, north]) => [BOWL.east + east, BOWL.north + north]);

/** Writes gravity.csv, and wells.csv, in which the last well stopped short. */
export function writeBowl(here) {
  const random = seededRandom(3);
  const stations = Array.from({ length: 17 ** 2 }, (_, i) => {
    const [x, y] = [BOWL.east + 375 * ((i % 17) - 8), BOWL.north + 375 * (Math.floor(i / 17) - 8)];
    return [x, y, BOWL.ground, (gravityAt(x, y) + 0.05 * random.normal()).toFixed(4), 0.05];
  });
  here.write('gravity.csv', ['x,y,z,gz,sd', ...stations].join('\n'));
  const wells = BOWL_WELLS.map(([x, y], i) => [`BH${i + 1}`, x, y, bowlDepth(x, y).toFixed(1), 'yes']);
  here.write(
    'wells.csv',
    ['name,x,y,depth,reached', ...wells, ['Short', BOWL.east + 400, BOWL.north - 900, 120, 'no']].join('\n'),
  );
}
